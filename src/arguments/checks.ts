import { print } from '../printing/print.js';
import { hasMethod, isArbitrary, isArray, isObject } from '../values/kinds.js';
import { adviceOnNumber, adviceOnOption } from './option-advice.js';

// A registered symbol, so that the CommonJS and ES module builds recognise each other's errors.
const MISUSE = Symbol.for('rxjs-ltl.misuse');

/** Marks an error as a mistake in the test itself, which no shrinking would explain any better. */
export function misuse<E extends Error>(error: E): E {
  return Object.defineProperty(error, MISUSE, { value: true });
}

/** Whether `misuse` marked this error. */
export function isMisuse(error: unknown): error is Error {
  return isObject(error) && MISUSE in error;
}

/** A bad argument, without the insides of a generator or a subscription. */
function printArgument(value: unknown): string {
  if (isArbitrary(value)) return 'a generator';
  if (isArray(value) && isArbitrary(value[0])) return 'an array of generators';
  return hasMethod(value, 'unsubscribe') && !hasMethod(value, 'subscribe') ? 'a subscription' : print(value);
}

/** Throws a TypeError that says what was expected and what came instead. */
export function wrongType(what: string, expected: string, got: unknown, cure = ''): never {
  throw misuse(new TypeError(`${what} must be ${expected}, but got ${printArgument(got)}.${cure && ` ${cure}`}`));
}

/** Throws a RangeError that says what was expected and what came instead. */
export function outOfRange(what: string, expected: string, got: unknown, cure = ''): never {
  throw misuse(new RangeError(`${what} must be ${expected}, but got ${printArgument(got)}.${cure && ` ${cure}`}`));
}

const { isSafeInteger, isFinite } = Number;

/** Returns a whole number of at least `least`, or throws. */
export function checkWhole(what: string, value: unknown, least: number, cure = ''): number {
  if (isSafeInteger(value) && (value as number) >= least) return value as number;
  return outOfRange(what, `a whole number, ${least} or more`, value, cure);
}

/** Returns a finite duration above zero, or throws. */
export function checkDuration(what: string, value: unknown): number {
  if (isFinite(value) && (value as number) > 0) return value as number;
  return outOfRange(what, 'a number of milliseconds above 0', value);
}

/** Throws unless the value is a function. */
export function checkFunction(what: string, value: unknown, cure = ''): void {
  if (typeof value !== 'function') wrongType(what, 'a function', value, cure);
}

/** Throws unless the value is a function, which is to pick something from a letter. */
export function checkSelector(what: string, value: unknown): void {
  checkFunction(what, value, 'Write a function of the letter, such as l => l.output or l => l.input.query.');
}

/** Throws unless the value is undefined or one of the choices. */
export function checkChoice(what: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return;
  outOfRange(what, `one of ${choices.map(choice => print(choice)).join(', ')}`, value);
}

/** Throws unless the options are an object with known keys only: a misspelt option would be ignored silently. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (!isObject(options) || isArray(options))
    wrongType(
      `${owner}: the options`,
      'an object',
      options,
      typeof options === 'number' ? adviceOnNumber(options, known) : '',
    );
  for (const key in options) {
    if (known.includes(key)) continue;
    const problem = `${owner}: unknown option ${print(key)}. The options are: ${known.join(', ')}.`;
    const advice = adviceOnOption(key, known);
    throw misuse(new TypeError(advice ? `${problem}\n${advice}` : problem));
  }
}

/** The cure for a duration that is not a number of ticks. */
export const COUNTS_TICKS = 'It counts ticks, which are milliseconds by default, as a plain number.';
