import { checkOptions, checkSelector, misuse, wrongType } from '../../arguments/checks.js';
import { isArray, isObject } from '../../values/kinds.js';
import type { Select } from '../syntax/atoms.js';
import { refuseExtras } from '../syntax/formula.js';
import { toSpan } from '../syntax/operators.js';
import type { AnySelect, Watched } from './tick.js';

/** Picks records from a letter: `l => l.output`. */
export type Records<L, T> = Select<L, readonly T[]>;

/** Happens at each event at which it picks something, or holds: `l => l.input.stop`, `l => l.output.includes('done')`. */
export type Happening<L> = (letter: L) => readonly unknown[] | boolean;

/** What every rule takes. */
export interface Scope<L> {
  /** Ends the rule at the first such event, such as a destroy. That event is not judged, and what was not yet due is waived. */
  before?: Happening<L>;
}

/** Checks a happening. */
export function happeningOf(owner: string, name: string, pick: unknown): Watched {
  checkSelector(`${owner}: ${name}`, pick);
  return { owner, pick: pick as AnySelect };
}

/** The same for one that may be left out. */
export const optionalHappening = (owner: string, name: string, pick: unknown): Watched | undefined =>
  pick === undefined ? undefined : happeningOf(owner, name, pick);

/** Checks an option that is true or false, and may be left out. */
export function optionalFlag(owner: string, name: string, flag: unknown): boolean | undefined {
  if (flag !== undefined && typeof flag !== 'boolean') wrongType(`${owner}: ${name}`, 'true or false', flag);
  return flag;
}

/** Checks a duration that may be left out, and gives its milliseconds. */
export function optionalMs(owner: string, name: string, duration: { ms: number } | undefined): number | undefined {
  if (duration === undefined) return undefined;
  if (!isObject(duration))
    wrongType(`${owner}: ${name}`, '{ ms }', duration, `For half a second, write ${name}: { ms: 500 }.`);
  return toSpan(owner, duration).amount;
}

/**
 * Checks that the options at a position among a rule's arguments are `before` and some others, and that no argument
 * follows them. It gives the `before`.
 */
export function checkScope(
  owner: string,
  options: unknown,
  given: IArguments,
  position: number,
  others: readonly string[] = [],
): Watched | undefined {
  if (typeof options === 'function') {
    const name = ['match', 'after', 'unless'].find(each => others.includes(each)) ?? 'before';
    const cure = `If it is an option, name it, as in { ${name}: … }. Join formulas with and(...).`;
    throw misuse(
      new TypeError(`${owner} got an extra formula as argument ${position + 1}, and would ignore it. ${cure}`),
    );
  }
  const isFormula = isObject(options) && 'kind' in options;
  refuseExtras(owner, isFormula ? position : position + 1, given);
  // `map` passes an index and an array.
  if (options === undefined || (typeof options === 'number' && isArray(given[position + 1]))) return undefined;
  checkOptions(owner, options, [...others, 'before']);
  return optionalHappening(owner, 'before', (options as Scope<unknown>).before);
}
