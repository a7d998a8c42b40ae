import * as fc from 'fast-check';
import { wrongType } from '../arguments/checks.js';
import { isArbitrary, isPlainObject } from '../values/kinds.js';
import { checkStreams } from '../generators/arbitraries.js';
import { unpublished } from '../generators/sparse-arbitraries.js';

/** The generator of a scenario's inputs, from one generator or an object of named ones. It keeps streams sparse. */
export function inputArbitrary(owner: string, input: unknown): fc.Arbitrary<unknown> {
  if (isArbitrary(input)) return unpublished(checkStreams(`${owner}: the input`, input as fc.Arbitrary<unknown>));
  if (!isPlainObject(input)) {
    const cure = `For one fixed input, use ${owner === 'forAllDStream' ? 'runDStream' : 'runObservable'}.`;
    return wrongType(`${owner}: the input`, 'a stream generator, or an object of named ones', input, cure);
  }
  const names = Object.keys(input);
  const parts = names.map(name => checkStreams(`${owner}: the input ${name}`, input[name] as fc.Arbitrary<unknown>));
  return fc.tuple(...parts.map(unpublished)).map(values => {
    const inputs: Record<string, unknown> = {};
    names.forEach((name, index) => (inputs[name] = values[index]));
    return inputs;
  });
}
