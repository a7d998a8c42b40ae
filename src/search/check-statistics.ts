import { cover, type Explored, type Extent } from '../explore/covered-ranges.js';
import { Coverage } from '../logic/evaluation/coverage.js';
import type { WatchResult } from '../length/stop.js';
import type { Trace } from '../run/trace.js';
import { Suspicions } from '../warnings/suspicions.js';
import type { Warning } from '../warnings/warning.js';

/** How many small cases are kept for the warnings that evaluate the formula again, and what counts as small. */
const SAMPLES = 3;
const SAMPLE_ITEMS = { min: 3, max: 40 };
const SAMPLE_STRETCHES = 300;

const isSmall = ({ items, word }: Trace): boolean =>
  items >= SAMPLE_ITEMS.min && items <= SAMPLE_ITEMS.max && word.stretches <= SAMPLE_STRETCHES;

const withWholeWord = (trace: Trace): Trace => (trace.word.isWhole ? trace : { ...trace, word: trace.word.beginning });

function hasLaterOutput({ word }: Trace, name: string | undefined): boolean {
  const hasValue = (letter: unknown): boolean => {
    const { output } = letter as { output?: Record<string, unknown> };
    const batch = (name === undefined ? output : output?.[name]) as readonly unknown[] | undefined;
    return batch !== undefined && batch.length > 0;
  };
  return !word.isWhole || word.letters.some((letter, at) => at > 0 && hasValue(letter));
}

/** Whether a case had all of its input and of what follows that, and was not ended by its verdict. */
function ranToItsEnd({ idleLetter, watch, cut, word, inputTicks, settings: { quietTicks } }: Trace): boolean {
  if (typeof quietTicks === 'number') return word.length >= inputTicks + quietTicks;
  return idleLetter !== undefined || watch !== undefined || cut;
}

/** What the cases of one check have shown, up to the first that failed. */
export class CheckStatistics {
  readonly counts = { true: 0, false: 0, inconclusive: 0 };
  readonly coverage = new Coverage();
  /** What the cases have covered. Under `explore`, that is without what was left of an input when its case ended. */
  readonly ranges: Explored['ranges'] = {};
  /** The first reason of each kind to distrust a case. */
  readonly caseWarnings = new Map<string, () => Warning>();
  readonly suspicions = new Suspicions();
  readonly subscribedInputs = new Set<string>();
  /** How many moves each user has made, in all cases together. */
  readonly movesMade = new Map<string, number>();
  /** The names of the inputs that completed or failed in some case; `input` for a single one. */
  readonly endedInputs = new Set<string>();
  readonly calledFakes = new Set<string>();
  /** A driven method that returned an observable, which `drive` did not subscribe to. */
  coldMethod: string | undefined;
  /** Whether a case with some input ran to its end. */
  hadWholeCase = false;
  /** For each duration of the subject's timers: in how many cases it was set, and whether it ever fired. */
  readonly timers = new Map<number, { cases: number; fired: boolean }>();
  /** A deadline, in milliseconds, that fails a case when a latency, or a gap within an answer, passes it. */
  unreachedDeadline: { readonly ms: number; readonly by: 'latency' | 'gap' } | undefined;
  /** How long the cases were watched in which the subject did not rest, in milliseconds. */
  watched: Extent | undefined;
  /** How many inconclusive cases were cut at the end of a watch, and how many of those with a timer to wait for. */
  undecided = 0;
  cutWhileWaiting = 0;
  cut = 0;
  lastCut: Trace | undefined;
  /** The shortest time, in milliseconds, for which a formula that takes the time was followed at rest. */
  watchedSilence = Infinity;
  longestWord = 0;
  longestInput = 0;
  hadOutput = false;
  /** The names of the outputs that had a value after the first tick. */
  readonly laterOutputs = new Set<string | undefined>();
  /** Whether a case was true that exercised a premise or a quantifier, if the formula has any. */
  hadMeaningfulPass = false;
  lastInconclusive: Trace | undefined;
  /** The case in which most happened, or its beginning. */
  busiest: Trace | undefined;
  private readonly smallCases: Trace[] = [];

  constructor(private readonly isExploring: boolean) {}

  /** A few cases that stand for all. */
  get samples(): readonly Trace[] {
    return [...new Set([...this.smallCases, this.busiest!])];
  }

  /** How many cases there were. */
  get total(): number {
    return this.counts.true + this.counts.false + this.counts.inconclusive;
  }

  /** Counts a case. */
  add(trace: Trace): void {
    const value = trace.truth ?? 'false';
    this.counts[value]++;
    if (trace.cut) {
      this.cut++;
      this.lastCut = trace;
    }
    if (trace.watch?.neverRested) this.addWatch(trace, trace.watch);
    if (trace.watchedSilence)
      this.watchedSilence = Math.min(this.watchedSilence, trace.watchedSilence * trace.settings.tickMs);
    if (value === 'inconclusive') this.lastInconclusive = trace;
    if (trace.items >= (this.busiest?.items ?? 0)) this.busiest = withWholeWord(trace);
    if (trace.word.length > this.longestWord) this.longestWord = trace.word.length;
    if (trace.inputTicks > this.longestInput) this.longestInput = trace.inputTicks;
    this.hadOutput ||= trace.hadOutput;
    for (const name of trace.shape.outputs ?? [undefined])
      if (!this.laterOutputs.has(name) && hasLaterOutput(trace, name)) this.laterOutputs.add(name);
    this.hadMeaningfulPass ||= value === 'true' && this.coverage.exercisedAny && trace.items > 0;
    this.coverage.endWord(trace.undecided ?? [], !this.hadMeaningfulPass);
    for (const [code, word] of trace.caseWarnings) if (!this.caseWarnings.has(code)) this.caseWarnings.set(code, word);
    this.suspicions.add(trace.suspicions);
    this.coverage.waivedRules.endWord();
    if (this.smallCases.length < SAMPLES && isSmall(trace)) this.smallCases.push(trace);
    this.hadWholeCase ||= (trace.items > 0 || trace.shape.inputs?.length === 0) && ranToItsEnd(trace);
    this.coldMethod ??= trace.coldMethod;
    for (const name of trace.shape.services) if (trace.callsMade[name] > 0) this.calledFakes.add(name);
    for (const name of trace.subscribedInputs) this.subscribedInputs.add(name);
    this.addEndedInputs(trace);
    for (const [name, count] of trace.movesMade) this.movesMade.set(name, (this.movesMade.get(name) ?? 0) + count);
    for (const [ms, { fresh, runs }] of trace.timers) {
      const { cases = 0, fired = false } = this.timers.get(ms) ?? {};
      if (fresh) this.timers.set(ms, { cases: cases + 1, fired: fired || runs > 0 });
    }
    if (trace.settings.mode.hasEvents) cover(this.ranges, trace, this.isExploring ? trace.word.length : undefined);
  }

  private addEndedInputs({ word, shape }: Trace): void {
    const ended = (word.letters.at(-1) as { ended?: { input?: Record<string, unknown> } } | undefined)?.ended?.input;
    if (ended === undefined) return;
    for (const name of shape.inputs ?? ['input']) if (!shape.inputs || ended[name]) this.endedInputs.add(name);
  }

  private addWatch({ truth, settings }: Trace, { ticks, awaitedMs }: WatchResult): void {
    const ms = ticks * settings.tickMs;
    const { min, max } = this.watched ?? { min: ms, max: ms };
    this.watched = { min: Math.min(min, ms), max: Math.max(max, ms) };
    if (truth !== 'inconclusive') return;
    this.undecided++;
    if (awaitedMs !== undefined) this.cutWhileWaiting++;
  }
}
