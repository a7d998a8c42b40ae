import { cover, type Explored } from '../explore/ranges.js';
import { Coverage } from '../logic/evaluation/coverage.js';
import type { Trace } from '../run/trace.js';
import type { Warning } from '../values/warnings.js';

/** What the cases of one check have shown, up to the first that failed. */
export class Tally {
  readonly counts = { true: 0, false: 0, inconclusive: 0 };
  readonly coverage = new Coverage();
  readonly ranges: Explored['ranges'] = {};
  /** The first reason of each kind to distrust a case. */
  readonly doubts = new Map<string, () => Warning>();
  readonly subscribedInputs = new Set<string>();
  /** For each duration of the subject's timers: in how many cases it was set, and whether it ever fired. */
  readonly timers = new Map<number, { cases: number; fired: boolean }>();
  cut = 0;
  longestWord = 0;
  longestInput = 0;
  hadOutput = false;
  /** Whether a case was true that exercised a premise or a quantifier, if the formula has any. */
  hadMeaningfulPass = false;
  lastInconclusive: Trace | undefined;
  /** The case in which most happened. */
  busiest: Trace | undefined;

  /** How many cases there were. */
  get total(): number {
    return this.counts.true + this.counts.false + this.counts.inconclusive;
  }

  /** Counts a case. */
  add(trace: Trace): void {
    const value = trace.truth ?? 'false';
    this.counts[value]++;
    if (trace.cut) this.cut++;
    if (value === 'inconclusive') this.lastInconclusive = trace;
    if (trace.items >= (this.busiest?.items ?? 0)) this.busiest = trace;
    if (trace.word.length > this.longestWord) this.longestWord = trace.word.length;
    if (trace.inputTicks > this.longestInput) this.longestInput = trace.inputTicks;
    this.hadOutput ||= trace.hadOutput;
    this.hadMeaningfulPass ||= value === 'true' && this.coverage.exercisedAny && trace.items > 0;
    if (!this.hadMeaningfulPass) this.coverage.forget();
    for (const [code, doubt] of trace.doubts) if (!this.doubts.has(code)) this.doubts.set(code, doubt);
    for (const name of trace.subscribedInputs) this.subscribedInputs.add(name);
    for (const [ms, { fresh, runs }] of trace.timers) {
      const { cases = 0, fired = false } = this.timers.get(ms) ?? {};
      if (fresh) this.timers.set(ms, { cases: cases + 1, fired: fired || runs > 0 });
    }
    if (trace.settings.mode === 'observable') cover(this.ranges, trace);
  }
}
