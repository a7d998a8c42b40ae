import type { RandomDraws } from './random-draws.js';

/** What the gap patterns of one case play around. All count ticks. */
export interface TimeScale {
  /** The duration that this case is about. */
  readonly focus: number;
  /** All that it may use. */
  readonly durations: readonly number[];
  /** How far a gap on a log scale goes. */
  readonly longest: number;
  /** How many steps there will be. */
  readonly count: number;
}

/** Draws a manner of timing, which then gives the duration of each step in turn. */
export type GapPattern = (draws: RandomDraws, scale: TimeScale) => (position: number) => number;

const QUICK = 10;

const atOnce: GapPattern = () => () => 0;
const quick: GapPattern = draws => () => draws.pick([0, 1, draws.between(0, QUICK), draws.between(0, QUICK)]);
const slow: GapPattern =
  (draws, { focus }) =>
  () =>
    draws.between(focus + 1, 3 * focus);
const anyUpToSlow: GapPattern =
  (draws, { focus }) =>
  () =>
    draws.between(0, 2 * focus);
const logScale: GapPattern =
  (draws, { longest }) =>
  () =>
    draws.onLogScale(1, longest);

const burst: GapPattern = (draws, { focus, count }) => {
  const most = draws.pick([0, 0, 1, focus / count]);
  return () => draws.between(0, most);
};

const justUnder: GapPattern = (draws, { focus }) => {
  const least = draws.pick([focus - 1, Math.floor(focus / 2)]);
  return () => draws.between(least, focus - 1);
};

const justOver: GapPattern =
  (draws, { focus }) =>
  () =>
    draws.between(focus + 1, focus + 1 + focus / 10);

const onEdges: GapPattern =
  (draws, { focus, durations }) =>
  () =>
    draws.happens(0.25)
      ? draws.between(0, 1)
      : (draws.happens(0.7) ? focus : draws.pick(durations)) + draws.between(-1, 1);

/** Bursts that begin just before a period ends, and go on just after. */
const straddling: GapPattern = (draws, { focus, count }) => {
  const size = draws.between(2, Math.max(2, count));
  const opener = draws.between(0, 1);
  return position => {
    const place = (position - opener) % size;
    return position < opener ? 0 : place === 0 ? Math.max(0, focus - 2) : place === size >> 1 ? draws.between(1, 3) : 0;
  };
};

/** Bursts, and long pauses between them. */
const pausing =
  (pause: GapPattern): GapPattern =>
  (draws, scale) => {
    const [within, between] = [draws.pick([atOnce, quick])(draws, scale), pause(draws, scale)];
    const chance = draws.pick([0.1, 0.3]);
    return position => (draws.happens(chance) ? between : within)(position);
  };

const mixOf =
  (...patterns: GapPattern[]): GapPattern =>
  (draws, scale) => {
    const parts = patterns.map(pattern => pattern(draws, scale));
    return position => draws.pick(parts)(position);
  };

const firstSlow: GapPattern = (draws, scale) => {
  const [first, others] = [slow(draws, scale), quick(draws, scale)];
  return position => (position === 0 ? first : others)(position);
};

/** Calls that take no time, but for those that `isSlow` picks, which all the others can then overtake. */
const overtaking =
  (isSlow: (draws: RandomDraws) => (position: number) => boolean): GapPattern =>
  (draws, scale) => {
    const [picks, long, most] = [isSlow(draws), slow(draws, scale), draws.pick([0, 0, 1])];
    return position => (picks(position) ? long(position) : draws.between(0, most));
  };

const oneSlow = overtaking(draws => {
  const place = draws.pick([0, 0, 0, 0, 1, 1, 2, 3]);
  return position => position === place;
});
const someSlow = overtaking(draws => () => draws.happens(0.4));
const backToBack: GapPattern = draws => () => draws.between(0, 2);

const amongEvents: GapPattern =
  (draws, { focus, count }) =>
  () =>
    draws.between(0, (count + 1) * focus);
const farBeyond: GapPattern =
  (draws, { focus, longest }) =>
  () =>
    draws.onLogScale(2 * focus, Math.max(longest, 3 * focus));

/** Patterns, each with how likely it is. */
export type Weighted = readonly (readonly [weight: number, pattern: GapPattern])[];

/** For the gaps between events. */
export const GAPS: Weighted = [
  [3, burst],
  [2, quick],
  [2, justUnder],
  [1.5, justOver],
  [1.5, slow],
  [3, onEdges],
  [1.5, straddling],
  [1, pausing(slow)],
  [1.5, pausing(logScale)],
  [1.5, logScale],
  [2.5, mixOf(quick, onEdges, anyUpToSlow, slow)],
];

/** For the gaps of a case that is about a duration which sets no timer. Such code goes wrong on its edges. */
export const THRESHOLD_GAPS: Weighted = [...GAPS, [2, onEdges], [2, straddling]];

/** This many events of one stream are a flood. */
export const FLOOD = 150;

/** For the gaps between hundreds of events, which are there to pile up. */
export const FLOODS: Weighted = [
  [5, atOnce],
  [1, burst],
];

/** For the gap before an ending. */
export const LAST_GAPS: Weighted = [
  [3, atOnce],
  [1, quick],
  [2, onEdges],
  [1, anyUpToSlow],
  [1, slow],
];

/** For the latencies of a subject that has timers. */
export const LATENCIES: Weighted = [
  [2, quick],
  [2, slow],
  [2, onEdges],
  [1, firstSlow],
  [1, anyUpToSlow],
  [3, mixOf(quick, onEdges, anyUpToSlow, slow)],
];

/** For how long a caller waits. It must often be less than a latency. */
export const WAITS: Weighted = [[4, atOnce], [3, quick], ...LATENCIES];

/** For the time of a clock's fault, from the start. */
export const FAULT_TIMES: Weighted = [
  [2, quick],
  [3, anyUpToSlow],
  [1, onEdges],
  [3, amongEvents],
  [1, logScale],
];

/** For the size of a clock's jump or hold. */
export const FAULT_SIZES: Weighted = [
  [2, onEdges],
  [2, anyUpToSlow],
  [2, slow],
  [3, farBeyond],
  [1, logScale],
];

/** For a case that is about one race. */
export const RACES: Readonly<Record<'events' | 'calls' | 'pushes', Weighted>> = {
  events: [[50, atOnce], [70, backToBack], ...GAPS],
  calls: [
    [3, oneSlow],
    [1, someSlow],
  ],
  pushes: [
    [8, atOnce],
    [1, oneSlow],
    [1, someSlow],
  ],
};

/** Draws a manner of failing, which then tells for each call in turn whether it fails. */
export function failures(draws: RandomDraws): () => boolean {
  const outages = (): (() => boolean) => {
    const [breaks, heals] = [draws.pick([0.1, 0.4]), draws.pick([0.08, 0.3])];
    let isDown = draws.happens(0.5);
    return () => (isDown = isDown ? !draws.happens(heals) : draws.happens(breaks));
  };
  return draws.weighted<() => boolean>([
    [2, () => false],
    [1, () => draws.happens(0.1)],
    [2, () => draws.happens(0.4)],
    [3, outages()],
    [2, () => true],
  ]);
}
