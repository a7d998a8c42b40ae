import * as fc from 'fast-check';

/**
 * A value of fast-check for an object of ours, which never needs cloning. Its constructor would ask the object, and
 * once that question has met a proxy, it is several times slower for every record that is generated.
 */
export function ownValue<T extends object>(value: T, context?: unknown): fc.Value<T> {
  const made: { value: unknown; value_: unknown } = new fc.Value(undefined, context);
  made.value = value;
  made.value_ = value;
  return made as fc.Value<T>;
}
