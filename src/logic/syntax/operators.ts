/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import {
  checkFunction,
  checkSelector,
  checkOptions,
  checkWhole,
  misuse,
  outOfRange,
  wrongType,
} from '../../arguments/checks.js';
import { isObject } from '../../values/kinds.js';
import type { Select } from './atoms.js';
import {
  Node,
  WHOLE_WORD,
  isPast,
  refuseExtras,
  toNode,
  type Binder,
  type BinderKind,
  type Formula,
  type FormulaLike,
  type Kind,
  type Span,
  type Timeout,
} from './formula.js';

const { isFinite } = Number;
const DURATION_KEYS = ['ms'];
const TIMEOUT_CURE = 'It counts instants, this one included. For a duration write { ms: 500 }; for no limit, omit it.';

/** Checks a timeout. */
export function toSpan(owner: string, timeout: Timeout | undefined): Span {
  if (timeout === undefined) return WHOLE_WORD;
  if (!isObject(timeout))
    return { unit: 'instants', amount: checkWhole(`${owner}: the timeout`, timeout, 1, TIMEOUT_CURE) };
  if ('kind' in timeout)
    wrongType(`${owner}: the timeout`, 'a number or { ms }', timeout, 'Join formulas with and(...).');
  checkOptions(`${owner}: the timeout`, timeout, DURATION_KEYS);
  if (!isFinite(timeout.ms) || timeout.ms < 0) outOfRange(`${owner}: ms`, 'a finite number, 0 or more', timeout.ms);
  return { unit: 'ms', amount: timeout.ms };
}

/** The error for a future operator inside a past one. */
export function futureInsidePast(future: Kind): Error {
  const cure = 'Move it outside; within a past operator, use bind instead of consume.';
  return misuse(new TypeError(`A past operator cannot contain the future operator ${future}. ${cure}`));
}

function operator(kind: Kind, formulas: readonly unknown[], timeout?: Timeout): Node {
  const operands = formulas.map(formula => toNode(kind, formula));
  const node = new Node(kind, { operands, span: toSpan(kind, timeout) });
  if (node.future && isPast(kind)) throw futureInsidePast(node.future);
  return node;
}

function binder(kind: BinderKind, body: unknown, select?: unknown): Node {
  if (kind === 'everyRecord' || kind === 'someRecord') checkSelector(`${kind}: the selector`, select);
  checkFunction(`${kind}: the body`, body);
  return new Node(kind, { binder: { body, select } as Binder });
}

/** Gives a formula the name that reports call it by. Its meaning does not change. */
export function named<L>(name: string, formula: FormulaLike<L>): Formula<L> {
  refuseExtras('named', 2, arguments);
  if (typeof name !== 'string') wrongType('named: the name', 'a string', name);
  return new Node('named', { name, operands: [toNode('named', formula)] });
}

/** Holds when the formula is false. The negation of inconclusive is inconclusive. */
export function not<L>(formula: FormulaLike<L>): Formula<L> {
  refuseExtras('not', 1, arguments);
  return operator('not', [formula]);
}

/** Holds when all the formulas hold. They run left to right, and stop at the first that is false. */
export function and<L>(...formulas: FormulaLike<L>[]): Formula<L> {
  return operator('and', formulas);
}

/** Holds when any of the formulas holds. They run left to right, and stop at the first that is true. */
export function or<L>(...formulas: FormulaLike<L>[]): Formula<L> {
  return operator('or', formulas);
}

/** If the premise holds, so must the conclusion. The conclusion does not run once the premise is false. */
export function implies<L>(premise: FormulaLike<L>, conclusion: FormulaLike<L>): Formula<L> {
  refuseExtras('implies', 2, arguments);
  return operator('implies', [premise, conclusion]);
}

/** Holds when the formula holds `times` instants later. With 0, that is this instant. */
export function next<L>(formula: FormulaLike<L>, times = 1): Formula<L> {
  refuseExtras('next', 2, arguments);
  checkWhole('next: times', times, 0, 'It counts instants: in a test, ticks.');
  return times === 0 ? toNode('next', formula) : operator('next', [formula], times);
}

/** Holds when the formula holds at every instant within the timeout, or to the end of the word without one. */
export function always<L>(formula: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('always', 2, arguments);
  return operator('always', [formula], timeout);
}

/** Holds when the formula holds at some instant within the timeout, or before the word ends without one. */
export function eventually<L>(formula: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('eventually', 2, arguments);
  return operator('eventually', [formula], timeout);
}

/** Holds when `goal` holds within the timeout, and `hold` holds at every instant before that. */
export function until<L>(hold: FormulaLike<L>, goal: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('until', 3, arguments);
  return operator('until', [hold, goal], timeout);
}

/** Holds when `hold` holds up to and including the first `trigger`, or throughout if no trigger comes. */
export function release<L>(trigger: FormulaLike<L>, hold: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('release', 3, arguments);
  return operator('release', [trigger, hold], timeout);
}

/** Builds a formula from the current letter. That formula starts at the **next** instant. */
export function consume<L>(body: (letter: L, time: number) => Formula<L> | boolean): Formula<L> {
  refuseExtras('consume', 1, arguments);
  return binder('consume', body);
}

/** Builds a formula from the current letter. That formula starts at this instant. */
export function bind<L>(body: (letter: L, time: number) => Formula<L> | boolean): Formula<L> {
  refuseExtras('bind', 1, arguments);
  return binder('bind', body);
}

/**
 * Holds when the body holds, from this instant, for each selected record; so also when there is none.
 *
 * @example everyRecord(l => l.input, id => eventually(l => l.output.includes(id), { ms: 500 }))
 */
export function everyRecord<L, R>(
  select: Select<L, readonly R[]>,
  body: (record: R, time: number) => Formula<L> | boolean,
): Formula<L> {
  refuseExtras('everyRecord', 2, arguments);
  return binder('everyRecord', body, select);
}

/** Holds when the body holds, from this instant, for at least one selected record. */
export function someRecord<L, R>(
  select: Select<L, readonly R[]>,
  body: (record: R, time: number) => Formula<L> | boolean,
): Formula<L> {
  refuseExtras('someRecord', 2, arguments);
  return binder('someRecord', body, select);
}

/** Holds when the formula held at the instant before this one. It is false at the first instant. */
export function previous<L>(formula: FormulaLike<L>): Formula<L> {
  refuseExtras('previous', 1, arguments);
  return operator('previous', [formula]);
}

/** Holds when the formula holds now or held earlier, no further back than the timeout. */
export function once<L>(formula: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('once', 2, arguments);
  return operator('once', [formula], timeout);
}

/** Holds when the formula holds now and held at every earlier instant within the timeout. */
export function historically<L>(formula: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('historically', 2, arguments);
  return operator('historically', [formula], timeout);
}

/** Holds when `start` held within the timeout, this instant included, and `hold` at every instant after that. */
export function since<L>(hold: FormulaLike<L>, start: FormulaLike<L>, timeout?: Timeout): Formula<L> {
  refuseExtras('since', 3, arguments);
  return operator('since', [hold, start], timeout);
}

/**
 * Holds when the predicate is true of all the records selected so far, oldest first and this instant's included.
 * With a timeout, it sees only those that are no further back than that. A failure shows them.
 *
 * @example always(soFar(l => l.output, sent => sent.length <= 3, { ms: 999 })) // at most 3 a second
 */
export function soFar<L, R>(
  select: Select<L, readonly R[]>,
  predicate: (records: readonly R[]) => boolean,
  timeout?: Timeout,
): Formula<L> {
  refuseExtras('soFar', 3, arguments);
  checkSelector('soFar: the selector', select);
  checkFunction('soFar: the predicate', predicate);
  return new Node('soFar', {
    gathers: select as Select<unknown, unknown>,
    operands: [toNode('soFar', predicate)],
    span: toSpan('soFar', timeout),
  });
}
