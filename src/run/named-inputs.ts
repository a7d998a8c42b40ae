import { isScript, kindOfFake } from '../fakes/fake-kinds.js';
import { isSparse } from '../prefix/sparse.js';
import { entriesOf, isPlainObject } from '../values/kinds.js';

/** The named inputs, or the single one without a name. */
export function inputEntries(input: unknown): [name: string | undefined, part: unknown][] {
  return isPlainObject(input) ? entriesOf(input) : [[undefined, input]];
}

/** Changes a single input, or each of the named ones. */
export function mapInputs(input: unknown, project: (part: unknown, name?: string) => unknown): unknown {
  if (!isPlainObject(input)) return project(input);
  return Object.fromEntries(Object.entries(input).map(([name, part]) => [name, project(part, name)]));
}

/** The input of a case as users get it, with arrays for its streams. */
export function publicInput(input: unknown): unknown {
  const hasSparse = isPlainObject(input) ? Object.values(input).some(isSparse) : isSparse(input);
  return hasSparse ? mapInputs(input, part => (isSparse(part) ? part.toPrefix() : part)) : input;
}

/** Whether one of the inputs is a fake that takes the place of the global `fetch`. */
export function hasFakeFetch(input: unknown): boolean {
  return inputEntries(input).some(([, part]) => isScript(part) && kindOfFake(part).replacesFetch === true);
}
