/** A view of an object in which some fields have other values. Unlike a spread copy, it keeps the hidden and inherited ones. */
export function overlay(base: object, fields: object): object {
  const get = (_: object, key: PropertyKey): unknown => Reflect.get(Object.hasOwn(fields, key) ? fields : base, key);
  return new Proxy({ ...base, ...fields }, { get });
}
