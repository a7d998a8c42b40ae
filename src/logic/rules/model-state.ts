import { classNameOf, isArray, isObject, isPlainObject } from '../../values/kinds.js';

/** What a look at a model's state found. */
export interface StateSurvey {
  /** How many parts it has. Past the bound, that is only those that were seen. */
  readonly size: number;
  /** A text that two states share only if no `step` could tell them apart; undefined unless it is small plain data. */
  readonly text: string | undefined;
}

/** A state is small if it has at most this many parts. */
export const SMALL_STATE = 100;

const isData = (value: object): boolean =>
  isArray(value) ? classNameOf(value) === 'Array' : isPlainObject(value) || ['Map', 'Set'].includes(classNameOf(value));

function primitiveText(value: unknown): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  const text = Object.is(value, -0) ? '-0' : String(value);
  return `${typeof value} ${text.length}:${text}`;
}

/**
 * Looks at a state without running its getters. `equal` would not do for this: a model may depend on the order of a
 * map's keys, or on two of its fields being one object.
 */
export function survey(state: unknown): StateSurvey {
  const parts = [state];
  const places = new Map<object, number>();
  let size = 1;
  let text = '';
  let isPlain = true;
  for (const part of parts) {
    if (!isObject(part) || places.has(part)) {
      const own = isObject(part) ? `#${places.get(part)}` : primitiveText(part);
      isPlain &&= own !== undefined;
      text += `${own},`;
      continue;
    }
    places.set(part, places.size);
    isPlain &&= isData(part);
    const name = classNameOf(part);
    const collection = name === 'Map' || name === 'Set' ? (part as unknown as Map<unknown, unknown>) : undefined;
    const length = isArray(part) ? part.length : (collection?.size ?? 0);
    const keys = length > SMALL_STATE ? [] : Reflect.ownKeys(part);
    size += isArray(part) ? length : length + keys.length;
    if (size > SMALL_STATE) return { size, text: undefined };
    text += `${name} ${length} ${keys.length},`;
    for (const [key, value] of collection?.entries() ?? []) parts.push(key, value);
    for (const key of keys) {
      const field = Object.getOwnPropertyDescriptor(part, key)!;
      isPlain &&= 'value' in field;
      parts.push(key, field.value);
    }
  }
  return { size, text: isPlain ? text : undefined };
}
