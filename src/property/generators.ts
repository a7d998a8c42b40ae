import * as fc from 'fast-check';
import { checkStreams, isArbitrary } from '../generators/arbitraries.js';
import { unpublished } from '../generators/sparse-arbitraries.js';
import { wrongType } from '../values/checks.js';
import { isPlainObject } from '../values/kinds.js';

/** The generator of a scenario's inputs, in two forms that draw the same cases. */
export interface InputGenerators {
  /** For when fast-check may hand a value to the user's code. */
  readonly dense: fc.Arbitrary<unknown>;
  readonly sparse: fc.Arbitrary<unknown>;
}

/** Checks what the user gave: one generator, or an object of named ones. */
export function inputGenerators(owner: string, input: unknown): InputGenerators {
  if (isArbitrary(input)) return { dense: checkStreams(`${owner}: the input`, input), sparse: unpublished(input) };
  if (!isPlainObject(input)) {
    const cure = `For one fixed input, use ${owner === 'forAllDStream' ? 'runDStream' : 'runObservable'}.`;
    return wrongType(`${owner}: the input`, 'a stream generator, or an object of named ones', input, cure);
  }
  const names = Object.keys(input);
  const parts = names.map(name => checkStreams(`${owner}: the input ${name}`, input[name] as fc.Arbitrary<unknown>));
  const together = (generators: fc.Arbitrary<unknown>[]): fc.Arbitrary<unknown> =>
    fc.tuple(...generators).map(values => Object.fromEntries(names.map((name, index) => [name, values[index]])));
  return { dense: together(parts), sparse: together(parts.map(unpublished)) };
}
