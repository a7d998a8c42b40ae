import { asyncScheduler, defer, findIndex, map, of, type OperatorFunction } from 'rxjs';
import { checkFunction, checkOptions, wrongType } from '../arguments/checks.js';
import { hasMethod } from '../values/kinds.js';
import { Evaluator } from './evaluation/evaluator.js';
import { LIMIT_OPTIONS, resolveLimits, type Limits } from './evaluation/limits.js';
import { verdictOf } from './explanation/verdict-of.js';
import type { Verdict } from './explanation/verdict.js';
import { toNode, type FormulaLike } from './syntax/formula.js';

/** Options of `monitor` and `evaluate`. */
export interface MonitorOptions<L> extends Limits {
  /** The time of a letter, in milliseconds. It must never decrease. */
  time?: (letter: L, index: number) => number;
}

const LIVE_HISTORY = 10_000;
/** Times from September 2001 on are dates. */
const EPOCH_TIMES = 1e12;

function checkMonitorOptions(owner: string, options: MonitorOptions<never>): void {
  checkOptions(owner, options, ['time', ...LIMIT_OPTIONS]);
  if (options.time !== undefined) checkFunction(`${owner}: time`, options.time);
}

/** RxJS's own time, held still while the system clock is set back. */
function steadyTime(): () => number {
  let latest = -Infinity;
  return () => (latest = Math.max(latest, asyncScheduler.now()));
}

/**
 * Checks a formula against the values of the source, each of which is one letter.
 *
 * It emits one verdict, as soon as the formula is solved or else when the source completes; then it completes
 * and unsubscribes. Errors of the source, and exceptions from predicates, are passed on as errors.
 * Letters are timed by RxJS's own clock, which is virtual under a `TestScheduler`.
 *
 * @example readings.pipe(monitor(always(reading => reading < 100))).subscribe(verdict => log(explain(verdict)))
 */
export function monitor<L>(formula: FormulaLike<L>, options: MonitorOptions<L> = {}): OperatorFunction<L, Verdict> {
  const node = toNode('monitor', formula);
  checkMonitorOptions('monitor', options);
  const limits = resolveLimits('monitor', options, LIVE_HISTORY);
  return source =>
    defer(() => {
      const subscribedAt = options.time ? undefined : asyncScheduler.now();
      const evaluator = new Evaluator(node, limits, true, undefined, undefined, first => subscribedAt ?? first);
      if (evaluator.solved) return of(verdictOf(evaluator));
      const timeOf = options.time ?? steadyTime();
      // findIndex emits once: at the letter that solves the formula, or else on completion.
      return source.pipe(
        findIndex((letter, index) => evaluator.read(letter, timeOf(letter, index))),
        map(() => verdictOf(evaluator)),
      );
    });
}

/** Evaluates a formula on a word, reading only as far as it needs to. A letter's default time is its index. */
export function evaluate<L>(formula: FormulaLike<L>, word: Iterable<L>, options: MonitorOptions<L> = {}): Verdict {
  const node = toNode('evaluate', formula);
  checkMonitorOptions('evaluate', options);
  if (typeof word !== 'string' && !hasMethod(word, Symbol.iterator)) {
    wrongType('evaluate: the word', 'an iterable of letters', word, 'For an observable, use the monitor operator.');
  }
  const { time } = options;
  const timeZero = (first: number): number => (first >= EPOCH_TIMES ? first : 0);
  const evaluator = new Evaluator(
    node,
    resolveLimits('evaluate', options),
    time !== undefined,
    undefined,
    undefined,
    timeZero,
  );
  if (evaluator.solved) return verdictOf(evaluator);
  let index = 0;
  for (const letter of word) {
    if (evaluator.read(letter, time ? time(letter, index) : index)) break;
    index++;
  }
  return verdictOf(evaluator);
}
