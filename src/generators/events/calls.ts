import * as fc from 'fast-check';
import { wrongType } from '../../arguments/checks.js';
import { isArray, isPlainObject } from '../../values/kinds.js';
import { checkArbitrary, type StreamArbitrary } from '../arbitraries.js';
import type { EventOptions } from '../../drafts/event-options.js';
import { eventsFor } from './events.js';

type Arguments<Generators> = {
  -readonly [Position in keyof Generators]: Generators[Position] extends fc.Arbitrary<infer T> ? T : never;
};

/** A call of one of the methods that `streamGen.calls` was given. */
type CallOf<Methods> = {
  [Name in keyof Methods]: { readonly method: Name; readonly args: Arguments<Methods[Name]> };
}[keyof Methods];

/**
 * Events whose records are `{ method, args }`, for the `drive` of a subject's context. It takes the options of `events`.
 *
 * @example streamGen.calls({ search: [fc.string()], cancel: [] })
 */
export function calls<const Methods extends Readonly<Record<string, readonly fc.Arbitrary<unknown>[]>>>(
  methods: Methods,
  options: EventOptions<CallOf<Methods>> = {},
): StreamArbitrary<CallOf<Methods>> {
  const owner = 'streamGen.calls';
  if (!isPlainObject(methods) || Object.keys(methods).length === 0)
    wrongType(`${owner}: the methods`, 'an object with at least one', methods);
  const choices = Object.entries(methods).map(([method, generators]) => {
    if (!isArray(generators))
      wrongType(`${owner}: ${method}`, 'an array with a generator for each argument', generators);
    const args = fc.tuple(
      ...generators.map(generator => checkArbitrary(`${owner}: an argument of ${method}`, generator)),
    );
    return args.map(values => ({ method, args: [...values] }));
  });
  return eventsFor(owner, fc.oneof(...choices) as fc.Arbitrary<CallOf<Methods>>, options);
}
