/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, checkSelector, misuse, wrongType } from '../../arguments/checks.js';
import { print, printFunction } from '../../printing/print.js';
import { difference, equal } from '../../values/equality.js';
import { hasMethod, isArray, isObject } from '../../values/kinds.js';
import { formulaTracking } from './formula-tracking.js';
import {
  FALSE_NODE,
  Node,
  TRUE_NODE,
  refuseExtras,
  toNode,
  type Atom,
  type Formula,
  type Predicate,
} from './formula.js';
import { cureForSelector } from './letter-reads.js';

/** Picks a part of a letter. */
export type Select<L, A> = (letter: L) => A;

function atom<L>(parts: Omit<Atom, 'test' | 'inspect'> & AtomOf<L>): Formula<L> {
  return new Node('atom', { atom: parts as Atom });
}

interface AtomOf<L> {
  readonly test: (letter: L, time: number) => unknown;
  readonly inspect: (letter: L, time: number) => ReturnType<NonNullable<Atom['inspect']>>;
}

/** Runs an atom on a letter. Only a boolean counts: a truthy promise or array would pass for nothing. */
export function testAtom(atom: Atom, letter: unknown, time: number): boolean {
  formulaTracking.built = false;
  const result = atom.test(letter, time);
  if (typeof result !== 'boolean') return notBoolean(atom, result);
  return formulaTracking.built ? uncheckedFormula(atom) : result;
}

function uncheckedFormula({ source }: Atom): never {
  const problem = `The predicate ${printFunction(source)} builds a formula, which is never checked and counts as true.`;
  throw misuse(new TypeError(`${problem} Use everyRecord, someRecord or bind in place of every, some or &&.`));
}

function notBoolean({ source }: Atom, result: unknown): never {
  let cure = 'Return true or false; for expect(...) use passes(...), and to return a formula use bind(...).';
  if (isArray(result)) cure = 'To ask whether a list has anything, write .length > 0.';
  if (isDiscardedPromise(result)) cure = 'Predicates cannot be async: do the async work in the subject.';
  return wrongType(`The result of the predicate ${printFunction(source)}`, 'a boolean', result, cure);
}

/** Recognises a promise, and keeps its rejection from hiding the error that we are about to throw. */
function isDiscardedPromise(value: unknown): boolean {
  if (!hasMethod(value, 'then')) return false;
  (value as PromiseLike<unknown>).then(undefined, () => undefined);
  return true;
}

/** Runs a selector that must pick an array of records. */
export function selectRecords<L>(owner: string, select: Select<L, unknown>, letter: L): readonly unknown[] {
  const records = select(letter);
  if (isArray(records)) return records;
  const cure = isDiscardedPromise(records)
    ? 'Selectors cannot be async.'
    : typeof records === 'boolean'
      ? 'Here it must pick the values themselves, as filter does.'
      : (cureForSelector(select, letter) ?? 'Return an array of values, such as l => l.output.');
  return wrongType(`${owner}: the result of ${printFunction(select)}`, 'an array', records, cure);
}

/** The formula that is always true, or always false. */
export function solved<L = unknown>(value: boolean): Formula<L> {
  if (typeof value !== 'boolean') wrongType('solved: the value', 'a boolean', value);
  return value ? TRUE_NODE : FALSE_NODE;
}

/** Holds when the predicate is true of the current letter. Operators accept a bare predicate as well. */
export function now<L>(predicate: Predicate<L>): Formula<L> {
  refuseExtras('now', 1, arguments);
  checkFunction('now: the predicate', predicate);
  return toNode('now', predicate);
}

/** Holds when the predicate is true of the selected part of the letter. A failure shows that part. */
export function at<L, A>(select: Select<L, A>, predicate: (value: A) => boolean): Formula<L> {
  refuseExtras('at', 2, arguments);
  checkSelector('at: the selector', select);
  checkFunction('at: the predicate', predicate);
  return atom<L>({
    source: predicate,
    alsoCalls: select,
    test: letter => predicate(select(letter)),
    describe: () => `at(${printFunction(select)}, ${printFunction(predicate)})`,
    inspect: letter => ({ actual: select(letter) }),
  });
}

/** Recognises a failed assertion of jest, vitest, chai or `node:assert`, as opposed to a bug in the test. */
export function isAssertionError(error: unknown): error is Error {
  return isObject(error) && (error.matcherResult !== undefined || error.name === 'AssertionError');
}

/**
 * Holds when the assertions pass on the current letter. A failure shows the assertion's own message.
 * Any other exception is an error of the test, not a truth value.
 *
 * @example passes(l => expect(l.output).toEqual([l.input.length]))
 */
export function passes<L>(assertions: (letter: L, time: number) => void): Formula<L> {
  refuseExtras('passes', 1, arguments);
  checkFunction('passes: the assertions', assertions);
  const failureOn = (letter: L, time: number): Error | undefined => {
    let result: unknown;
    try {
      result = assertions(letter, time);
    } catch (error) {
      if (isAssertionError(error)) return error;
      throw error;
    }
    const what = 'passes: the result of the assertions';
    if (isDiscardedPromise(result)) wrongType(what, 'nothing', result, 'Assertions cannot be async.');
    if (result === false) wrongType(what, 'nothing', result, 'For a predicate, use now(...) instead.');
    return undefined;
  };
  return atom<L>({
    source: assertions,
    timed: assertions,
    test: (letter, time) => failureOn(letter, time) === undefined,
    describe: () => `passes(${printFunction(assertions)})`,
    inspect: (letter, time) => ({ message: failureOn(letter, time)?.message }),
  });
}

/** Holds when the selected records include one that equals `record` by value. */
export function containsRecord<L, R>(select: Select<L, readonly R[]>, record: NoInfer<R>): Formula<L> {
  refuseExtras('containsRecord', 2, arguments);
  checkSelector('containsRecord: the selector', select);
  return atom<L>({
    source: select,
    wants: { record },
    test: letter => selectRecords('containsRecord', select, letter).some(other => equal(record, other)),
    describe: () => `containsRecord(${printFunction(select)}, ${print(record)})`,
    inspect: letter => ({ actual: select(letter) }),
  });
}

function sameAs<L>(
  owner: string,
  as: 'set' | 'multiset',
  actual: Select<L, unknown>,
  expected: Select<L, unknown>,
): Formula<L> {
  checkSelector(`${owner}: the first selector`, actual);
  checkSelector(`${owner}: the second selector`, expected);
  const compare = (letter: L): ReturnType<typeof difference> =>
    difference(selectRecords(owner, actual, letter), selectRecords(owner, expected, letter), as);
  return atom<L>({
    source: actual,
    alsoCalls: expected,
    test: letter => {
      const { missing, unexpected } = compare(letter);
      return missing.length === 0 && unexpected.length === 0;
    },
    describe: () => `${owner}(${printFunction(actual)}, ${printFunction(expected)})`,
    inspect: compare,
  });
}

/** Holds when both selections have the same records, whatever their order and however often they repeat. */
export function sameSet<L, R>(actual: Select<L, readonly R[]>, expected: Select<L, readonly NoInfer<R>[]>): Formula<L> {
  refuseExtras('sameSet', 2, arguments);
  return sameAs('sameSet', 'set', actual, expected);
}

/** Holds when both selections have the same records the same number of times, in any order. */
export function sameRecords<L, R>(
  actual: Select<L, readonly R[]>,
  expected: Select<L, readonly NoInfer<R>[]>,
): Formula<L> {
  refuseExtras('sameRecords', 2, arguments);
  return sameAs('sameRecords', 'multiset', actual, expected);
}
