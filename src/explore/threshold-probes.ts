import type { Draft, Step } from '../drafts/draft.js';
import { withSteps } from '../drafts/edits.js';
import { isLeading } from '../drafts/part.js';
import { identityOf } from '../drafts/refit.js';
import { BATCHES_IN_GAP_PROBES, BATCHES_IN_SILENCES } from '../length/batch-budget.js';
import { LONG_WATCH, PROBE_LENGTH, WORK_IN_PROBES, WORK_IN_SILENCE, type Length } from '../length/length.js';
import type { Trace } from '../run/trace.js';
import { Behaviour, Changes, type ActionReader } from './action-readers.js';
import type { DurationLearner } from './duration-learner.js';

/** A case that is built from a pilot's values to answer one question. */
export interface Probe {
  readonly drafts: readonly Draft[];
  readonly length: Length;
  /** It has read the whole case by the time that its trace is given. */
  readonly reader: ActionReader;
}

/** Gives probes, and takes the trace of each; or undefined, if its generators refused it. */
export type Probing<Result = void> = Generator<Probe, Result, Trace | undefined>;

const MOST_STREAMS = 3;
/** How many drafts of one `mergeMap` are probed. */
const MOST_PARTS = 3;
const LONGEST_BURST = 6;
/** How many periods of a periodic timer a gap may last. */
const LONGEST_GAP_IN_FIRINGS = 10_000;
/** How many runs all the bisecting may take. */
const MOST_RUNS = 200;

/** The draft's first steps, at least as many as its generator must have, each as short as it allows. */
function burstOf({ spec, steps }: Draft, count: number): Step[] {
  return steps
    .slice(0, Math.max(spec.count.min, spec.role === 'events' ? count : 0))
    .map(step => ({
      ticks: spec.ticks.min,
      value: spec.role === 'events' ? step.value : undefined,
      identity: identityOf(step),
    }));
}

/** Tells the streams of a case apart. The drafts of a `mergeMap` make one together. */
const streamOf = (drafts: readonly Draft[], which: number): string | number => drafts[which].part?.merge ?? which;

/** Each stream as a burst. Within a `mergeMap`, where counts multiply, each draft gets at most one event. */
const withBursts = (drafts: readonly Draft[], countOf: (stream: string | number) => number): Draft[] =>
  drafts.map((draft, which) => {
    const count = countOf(streamOf(drafts, which));
    return { ...draft, steps: burstOf(draft, draft.part ? Math.min(1, count) : count) };
  });

/** The burst whose gap is probed. A part of a `mergeMap` has only a share of a pilot's events, so it repeats them. */
function probedBurst(draft: Draft, count: number): Step[] {
  const steps = burstOf(draft, count);
  const length = draft.part ? Math.max(count, steps.length) : steps.length;
  return Array.from({ length }, (_, index) => steps[index % steps.length]);
}

/** The drafts whose gaps can be probed. */
const draftsWithEvents = (drafts: readonly Draft[]): number[] =>
  [...drafts.keys()].filter(which => {
    const draft = drafts[which];
    return draft.spec.role === 'events' && draft.steps.length > 0 && isLeading(draft);
  });

const streamsIn = (drafts: readonly Draft[]): (string | number)[] => [
  ...new Set(draftsWithEvents(drafts).map(which => streamOf(drafts, which))),
];

/**
 * Leaves a subject that does not rest alone for long after an event. The time to each change in what it does is a
 * duration. Of several streams one may stop the subject, so each is also tried by itself.
 */
export function* probeLongSilences(drafts: readonly Draft[], learner: DurationLearner): Probing {
  const streams = streamsIn(drafts).slice(0, MOST_STREAMS);
  const { endless, durations, engine } = learner.learnt;
  // In the pilots every stream had events, and one of them may be a destroy.
  if (!endless && (streams.length < 2 || durations.length === 0)) return;
  // Where only calls are drawn there is no gap to choose, and the long watch sees as much as this would.
  if (drafts.length > 0 && drafts.every(({ spec }) => spec.role === 'calls')) return;
  const variants = [undefined, ...(streams.length > 1 ? streams : [])];
  const forOne = engine ? BATCHES_IN_SILENCES : LONG_WATCH;
  const firings = variants.length > 1 ? (2 * forOne) / variants.length : forOne;
  for (const only of variants) {
    const edited = withBursts(drafts, stream => (only === undefined || stream === only ? 1 : 0));
    const reader = new Changes();
    const trace = yield {
      drafts: edited,
      length: { firings, mostDrain: 0, mostWork: engine ? WORK_IN_PROBES : WORK_IN_SILENCE },
      reader,
    };
    if (!trace?.watch?.wasBusy || trace.caseError) continue;
    learner.learn(trace, false);
    for (const tick of reader.within(trace.word.length))
      learner.noteThreshold(tick - Math.max(0, trace.inputTicks - 1));
  }
}

/** Sends a burst of events twice, and bisects the gap between the two wherever it changes what the subject does. */
class GapSearch {
  private runs = 0;
  private work = 0;
  private batches = 0;
  /** Gaps are multiples of this, so that the second burst always comes at the same point of a slide. */
  private readonly stride: number;

  constructor(
    private readonly learner: DurationLearner,
    private readonly longestGap: number,
  ) {
    this.stride = learner.learnt.engine?.stride ?? 1;
  }

  *along(drafts: readonly Draft[], which: number): Probing {
    const { stride } = this;
    const { ticks } = drafts[which].spec;
    const { durations, edges, ticksPerFiring, shortestPeriod } = this.learner.learnt;
    const least = Math.max(1, ticks.min);
    const affordable = Math.floor(
      Math.min(this.longestGap, LONGEST_GAP_IN_FIRINGS * (ticksPerFiring ?? shortestPeriod)),
    );
    const most = Math.min(affordable, ticks.open ? Infinity : ticks.max);
    const known = [...durations, ...edges].filter(each => least < each && each < most).sort((a, b) => a - b);
    for (let index = 0; index <= known.length; index++) {
      const short = stride * Math.ceil((index === 0 ? least : known[index - 1] + 1) / stride);
      const long = stride * Math.floor((index < known.length ? known[index] - 1 : most) / stride);
      if (short >= long) continue;
      const ends = [yield* this.behaviourAt(drafts, which, short), yield* this.behaviourAt(drafts, which, long)];
      yield* this.bisect(drafts, which, [short, long], ends);
    }
  }

  private *bisect(
    drafts: readonly Draft[],
    which: number,
    [short, long]: readonly number[],
    [ofShort, ofLong]: readonly (string | undefined)[],
  ): Probing {
    if (ofShort === undefined || ofLong === undefined || ofShort === ofLong) return;
    const { stride, learner } = this;
    if (long - short === stride) {
      if (!learner.learnt.engine || (yield* this.differLater(drafts, which, [short, long])))
        learner.noteThreshold(long);
      return;
    }
    const middle = Math.max(short + stride, stride * Math.floor(Math.sqrt(short * long) / stride));
    const ofMiddle = yield* this.behaviourAt(drafts, which, middle);
    yield* this.bisect(drafts, which, [short, middle], [ofShort, ofMiddle]);
    yield* this.bisect(drafts, which, [middle, long], [ofMiddle, ofLong]);
  }

  /** Whether two gaps still differ if all comes later. If not, it was the point in a slide of the subject's own making. */
  private *differLater(drafts: readonly Draft[], which: number, [short, long]: readonly number[]): Probing<boolean> {
    const ofShort = yield* this.behaviourAt(drafts, which, short, this.stride);
    return ofShort !== (yield* this.behaviourAt(drafts, which, long, this.stride));
  }

  private *behaviourAt(drafts: readonly Draft[], which: number, gap: number, start = 0): Probing<string | undefined> {
    const isSpent = ++this.runs > MOST_RUNS || this.work > WORK_IN_PROBES || this.batches > BATCHES_IN_GAP_PROBES;
    // What has been found is still confirmed.
    if (isSpent && start === 0) return undefined;
    const { steps: burst, spec } = drafts[which];
    // Backwards, so that a read comes before the write that would renew it; and the last again, for a debounce.
    const [first, ...rest] = [...burst].reverse();
    const steps = [...burst, { ...first, ticks: gap }, ...rest, first].slice(
      0,
      spec.count.open ? Infinity : spec.count.max,
    );
    if (steps.length <= burst.length) return undefined;
    steps[0] = { ...steps[0], ticks: steps[0].ticks + start };
    const reader = new Behaviour(this.learner.learnt.endless ? start + gap : undefined);
    const trace = yield {
      drafts: drafts.map((draft, index) => (index === which ? { ...draft, steps } : draft)),
      length: PROBE_LENGTH,
      reader,
    };
    if (trace === undefined) return undefined;
    this.work += trace.work;
    if (trace.settings.mode.emitsBatches) this.batches += trace.word.length;
    if (trace.hasInputLeft) {
      this.learner.learn(trace, false);
      return undefined;
    }
    return reader.summary;
  }
}

/** Finds the gaps after which a subject acts differently, as a cache does that compares dates. */
export function* probeGaps(drafts: readonly Draft[], learner: DurationLearner, longestGap: number): Probing {
  const search = new GapSearch(learner, longestGap);
  const streams = streamsIn(drafts);
  const probed = streams.slice(0, MOST_STREAMS).flatMap(stream =>
    draftsWithEvents(drafts)
      .filter(which => streamOf(drafts, which) === stream)
      .slice(0, MOST_PARTS),
  );
  for (const which of probed) {
    const { open, max } = drafts[which].spec.count;
    const size = open ? LONGEST_BURST : Math.min(LONGEST_BURST, Math.ceil(max / 2));
    for (const others of streams.length > 1 ? [LONGEST_BURST, 0] : [0]) {
      const bursts = withBursts(drafts, stream => (stream === streamOf(drafts, which) ? size : others));
      yield* search.along(withSteps(bursts, which, probedBurst(drafts[which], size)), which);
    }
  }
}
