import { wrongType } from '../arguments/checks.js';
import { isArbitrary } from '../values/kinds.js';

/** Returns the arbitrary, or throws if it is none. */
export function checkArbitrary<A>(what: string, arbitrary: A): A {
  if (isArbitrary(arbitrary)) return arbitrary;
  const cure =
    typeof arbitrary === 'function'
      ? 'If this function makes a generator, call it, as in fc.string().'
      : `${Array.isArray(arbitrary) ? 'To choose among values, write fc.constantFrom(a, b). ' : ''}Wrap a fixed value in fc.constant(...).`;
  return wrongType(what, 'a fast-check arbitrary', arbitrary, cure);
}
