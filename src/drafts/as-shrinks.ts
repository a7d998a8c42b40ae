import * as fc from 'fast-check';

type Shrinks<T> = ReturnType<fc.Arbitrary<T>['shrink']>;

/** Shrinks in the form that the installed fast-check wants: a `Stream` in version 4, an iterator in 5. */
export function asShrinks<T>(shrinks: IterableIterator<fc.Value<T>>): Shrinks<T> {
  const stream = Reflect.get(fc, 'stream') as ((values: typeof shrinks) => unknown) | undefined;
  return (stream ? stream(shrinks) : shrinks) as Shrinks<T>;
}
