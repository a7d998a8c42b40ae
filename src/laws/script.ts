import * as fc from 'fast-check';
import type { EventOptions } from '../drafts/event-options.js';
import { events, thenComplete } from '../generators/events/events.js';
import { sparseOf, type SparseArbitrary } from '../generators/sparse-arbitraries.js';
import { sparseFrom, timedRecords, type Sparse } from '../prefix/sparse.js';

/** What is done to an operator, besides sending it values. Timelines show these words. */
export type Action =
  | 'subscribe'
  | 'complete source'
  | 'fail source'
  | 'unsubscribe'
  | 'unsubscribe in next'
  | 'pipe another source'
  | 'subscribe second'
  | 'unsubscribe first'
  | 'unsubscribe second'
  | { readonly feedBack: unknown };

/** A stretch of generated values, and what is done at its end. */
export interface Phase {
  /** A burst is all in one tick, and has nothing from the notifier. */
  readonly values: 'none' | 'burst' | 'longBurst' | 'few' | 'many';
  readonly actions: fc.Arbitrary<readonly Action[]>;
}

/** The inputs of a case, in the order in which they emit within a tick. All laws have the same, so they can share kept cases. */
export type Script = Record<'source' | 'notifier' | 'actions', Sparse<unknown>>;

type Step = readonly [input: keyof Script, record: unknown];

const SIZES: Record<Phase['values'], EventOptions<never>> = {
  none: { maxEvents: 0, maxGap: 0 },
  burst: { maxEvents: 6, maxGap: 0 },
  longBurst: { maxGap: 0 },
  few: { maxEvents: 6 },
  many: {},
};

/** One of these lists of actions. It shrinks to the first. */
export function oneOf(...choices: (readonly Action[])[]): fc.Arbitrary<readonly Action[]> {
  return fc.constantFrom(...choices);
}

/** The source stays open, completes or, if it may, fails. */
export function anyEnding(mayFail: boolean): fc.Arbitrary<readonly Action[]> {
  return oneOf([], ['complete source'], [mayFail ? 'fail source' : 'complete source']);
}

function stepsOf(values: fc.Arbitrary<unknown>, size: Phase['values']): SparseArbitrary<Step> {
  const value = values.map((record): Step => ['source', record]);
  const notification = fc.nat(9).map((record): Step => ['notifier', record]);
  // One stream for both, so that they interleave whatever its gaps are.
  const either = fc.oneof({ arbitrary: value, weight: 3 }, { arbitrary: notification, weight: 1 });
  const options = SIZES[size];
  // The ending is dropped: it is there for the gap before it, which `explore` chooses and shrinks.
  const stream = thenComplete(events(options.maxGap === 0 ? value : either, options), { maxGap: options.maxGap });
  return sparseOf('operatorLaws', stream);
}

function scriptOf(phases: readonly (readonly [Sparse<Step>, readonly Action[]])[]): Script {
  const timed: Record<keyof Script, [number, unknown][]> = { source: [], notifier: [], actions: [] };
  let start = 0;
  for (const [steps, actions] of phases) {
    // An opening that fails has no values, as `throwError` has none: `zipWith(of(1))` could not have paired them yet.
    const records = start === 0 && actions.includes('fail source') ? [] : timedRecords(steps);
    for (const [tick, [input, record]] of records) timed[input].push([start + tick, record]);
    start += steps.length;
    for (const action of actions) timed.actions.push([start - 1, action]);
  }
  return { source: sparseFrom(timed.source), notifier: sparseFrom(timed.notifier), actions: sparseFrom(timed.actions) };
}

/** Generates the cases of one check, which go through the phases in turn. */
export function scripts(values: fc.Arbitrary<unknown>, phases: readonly Phase[]): fc.Arbitrary<Script> {
  return fc.tuple(...phases.map(phase => fc.tuple(stepsOf(values, phase.values), phase.actions))).map(scriptOf);
}

/** A script in which the operator is subscribed to, and stays so. */
export function stayingSubscribed(script: unknown): Script {
  return { ...(script as Script), actions: sparseFrom([[0, 'subscribe']]) };
}
