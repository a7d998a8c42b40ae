import { printPath } from '../printing/path.js';
import { print } from '../printing/print.js';
import { createFrom, fillFrom, standInFor, type Description } from '../values/description.js';
import { BUILT_INS, isArray, isObject } from '../values/kinds.js';
import { KINDS, bytesOf, pairsOf, type Key, type Kind } from '../values/parts.js';
import { writeValues } from '../values/write.js';
import { parseTime } from './log-time.js';

// What JSON cannot hold is written as { "$type": …, "value": … }. docs/files.md lists the forms.
const TAG = '$type';
const SPECIAL_NUMBERS = ['NaN', 'Infinity', '-Infinity', '-0'];
const BASE_64 = /^[A-Za-z0-9+/]*={0,2}$/;

type Convert = (part: unknown) => unknown;

const tagged = (type: string, value?: unknown): object => ({ [TAG]: type, value });

function encodePrimitive(value: unknown): unknown {
  if (value === undefined) return tagged('undefined');
  if (typeof value === 'bigint') return tagged('bigint', `${value}`);
  return typeof value === 'number' && SPECIAL_NUMBERS.includes(print(value)) ? tagged('number', print(value)) : value;
}

const encodeFields = (parts: readonly unknown[], written: Convert): object =>
  Object.fromEntries(pairsOf(parts).map(([key, field]) => [key, written(field)]));

function encodeParts({ kind, parts }: Description, written: Convert): unknown {
  switch (kind.layout) {
    case 'list':
    case 'members':
      return parts.map(written);
    case 'entries':
      return pairsOf(parts).map(entry => entry.map(written));
    case 'fields':
      return encodeFields(parts, written);
    case 'elements':
      return Buffer.from(bytesOf(parts[0] as Uint8Array)).toString('base64');
    case 'data':
      return kind.name === 'Date' ? new Date(parts[0] as number).toJSON() : written(parts[0]);
  }
}

function encodeObject(description: Description, written: Convert, className: string | undefined): unknown {
  const { kind, builtIn, prototype, parts, extras, hidden } = description;
  const value = encodeParts(description, written) as object;
  const isPlain = prototype === undefined && extras.length === 0;
  if (isPlain && (kind.name === 'Array' || (kind.name === 'Object' && !(TAG in value)))) return value;
  // An error's message is hidden unless this says otherwise, and so is the name of its built-in class.
  const unusual = hidden.filter(key => key !== 'name' || parts[1] !== builtIn);
  return {
    ...tagged(prototype === null ? 'null-prototype' : builtIn, value),
    ...(className !== undefined && { class: className }),
    ...(extras.length > 0 && { fields: encodeFields(extras, written) }),
    ...(kind.name === 'Error' && unusual.join() !== 'message' && { hidden: unusual }),
  };
}

/** What a file is for. Only a kept case has generators to take classes from, and must keep its objects' identity. */
export type Purpose = 'case' | 'report' | 'recording';

/**
 * Turns values into plain JSON data. Parts that are shared or lie very deep go into `shared`.
 * For what cannot come back as it was, it throws and names the place.
 */
export function encodeAll(
  values: readonly unknown[],
  purpose: Purpose,
  placeOf: (path: readonly (Key | number)[]) => string,
): { json: unknown[]; shared: unknown[] } {
  const shared: unknown[] = [];
  const json = writeValues(values, {
    keepsIdentity: purpose === 'case',
    primitive: encodePrimitive,
    object: encodeObject,
    name: written => tagged('shared', shared.push(written) - 1),
    lacksFormFor({ kind, builtIn, prototype }, className) {
      if (kind.name === 'Array' && kind.layout !== 'list') return 'an array with holes';
      if (kind.name === 'RegExp' || (className && purpose === 'recording'))
        return `an instance of ${className ?? builtIn}`;
      return prototype === null && kind.name !== 'Object' ? 'an array without a prototype' : undefined;
    },
    refuse(what, part, path) {
      const cure = 'Use plain data, and build anything else inside the subject.';
      throw new TypeError(`${placeOf(path)} is ${what}, which a file cannot hold: ${print(part)}. ${cure}`);
    },
  });
  return { json, shared };
}

/** The same for one value, which has its shared parts with it. */
export function encode(value: unknown, purpose: Purpose, place: string): unknown {
  const { json, shared } = encodeAll([value], purpose, path => place + printPath(path.slice(1)));
  return shared.length === 0 ? json[0] : { ...tagged('with-shared', json[0]), shared };
}

const isFields = (json: unknown): json is Record<string, unknown> => isObject(json) && !isArray(json);

const decodeFields = (json: object, decoded: Convert): unknown[] =>
  Object.entries(json).flatMap(([key, field]) => [key, decoded(field)]);

/** The inverse of `encodeParts`; undefined for a value that does not suit the kind. */
function decodeParts(kind: Kind, builtIn: string, value: unknown, decoded: Convert): unknown[] | undefined {
  switch (kind.name) {
    case 'Array':
    case 'Set':
      return isArray(value) ? value.map(decoded) : undefined;
    case 'Map':
      return isArray(value) && value.every(entry => isArray(entry) && entry.length === 2)
        ? value.flat().map(decoded)
        : undefined;
    case 'Object':
      return isFields(value) ? decodeFields(value, decoded) : undefined;
    case 'Error': {
      if (!isFields(value)) return undefined;
      const { name = builtIn, message = '', ...others } = value;
      return ['name', decoded(name), 'message', decoded(message), ...decodeFields(others, decoded)];
    }
    case 'Date':
      if (typeof value !== 'string') return value === null ? [NaN] : undefined;
      return [
        new Date(value).toJSON() === value ? Date.parse(value) : Number(parseTime(value, undefined).ns / 1_000_000n),
      ];
    case 'Binary':
      return typeof value === 'string' && BASE_64.test(value) ? [Buffer.from(value, 'base64')] : undefined;
    case 'Boxed':
      return typeof decoded(value) === builtIn.toLowerCase() ? [decoded(value)] : undefined;
    case 'URL':
      return typeof value === 'string' ? [value] : undefined;
    case 'RegExp':
      return undefined;
  }
}

function decodeObject(json: Record<string, unknown>, decoded: Convert): object | undefined {
  const { [TAG]: type, value, class: className, fields = {}, hidden = ['message'] } = json;
  const builtIn = type === 'null-prototype' ? 'Object' : (type as string);
  const kind = Object.values(KINDS).find(({ name }) => BUILT_INS[name].includes(builtIn));
  const parts = kind && decodeParts(kind, builtIn, value, decoded);
  if (!parts || !isFields(fields) || !isArray(hidden) || !['string', 'undefined'].includes(typeof className))
    return undefined;
  const ownPrototype = className === undefined ? undefined : standInFor(className as string, builtIn);
  const description: Description = {
    kind,
    builtIn,
    prototype: type === 'null-prototype' ? null : ownPrototype,
    parts,
    extras: decodeFields(fields, decoded),
    hidden: hidden as Key[],
  };
  return fillFrom(createFrom(description), description);
}

/**
 * The inverse of `encodeAll`, for values with these shared parts. It throws for a form that is never written.
 * Instances get a stand-in for their class.
 */
export function decoderWith(sharedJson: unknown = []): Convert {
  const shared: unknown[] = [];
  const refuse = (json: unknown): never => {
    throw new TypeError(`${print(json)} is not a value that rxjs-ltl writes, unless a newer release does`);
  };
  const decoded: Convert = json => {
    if (isArray(json)) return json.map(decoded);
    if (!isObject(json)) return json;
    if (!(TAG in json)) return Object.fromEntries(Object.entries(json).map(([key, field]) => [key, decoded(field)]));
    const { [TAG]: type, value } = json;
    if (type === 'undefined') return undefined;
    if (type === 'number' && SPECIAL_NUMBERS.includes(value as string)) return Number(value);
    if (type === 'bigint' && typeof value === 'string' && /^-?\d+$/.test(value)) return BigInt(value);
    if (type === 'shared' && typeof value === 'number' && value in shared) return shared[value];
    if (type === 'with-shared') return decoderWith(json.shared)(value);
    return decodeObject(json, decoded) ?? refuse(json);
  };
  for (const json of isArray(sharedJson) ? sharedJson : refuse(sharedJson)) shared.push(decoded(json));
  return decoded;
}

/** The inverse of `encode`. */
export const decode = (json: unknown): unknown => decoderWith()(json);
