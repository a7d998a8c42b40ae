import type { Description } from '../values/description.js';
import { isArray } from '../values/kinds.js';
import { pairsOf, type Key } from '../values/parts.js';
import { writeValues } from '../values/write.js';
import { print, printKey } from './print.js';

// The length of the code for a run, beyond which it is written once.
const LONGEST_RUN = 50;

/** Each object is made anew: `fill` would repeat one, which `distinctUntilChanged` and the like would notice. */
function runSource(element: string, count: number): string {
  if (!/^([[{(]|new |Object[.(]|Buffer\.)/.test(element)) return `...Array(${count}).fill(${element})`;
  return `...Array.from({ length: ${count} }, () => ${element.startsWith('{') ? `(${element})` : element})`;
}

/** Array elements as code, with long runs of one element written once. A run has at least `shortestRun` elements. */
export function listSource(elements: readonly string[], shortestRun = 2): string[] {
  const parts: string[] = [];
  for (let start = 0, end = 0; start < elements.length; start = end) {
    while (elements[end] === elements[start]) end++;
    if (end - start < shortestRun || (end - start) * (elements[start].length + 2) <= LONGEST_RUN)
      parts.push(...elements.slice(start, end));
    else parts.push(runSource(elements[start], end - start));
  }
  return parts;
}

type Source = (part: unknown) => string;
type Field = readonly [Key, unknown];

const primitiveSource: Source = value => print(value, Infinity);
const arraySource = (elements: readonly string[]): string => `[${listSource(elements).join(', ')}]`;

function literal(fields: readonly Field[], source: Source): string {
  if (fields.length === 0) return '{}';
  return `{ ${fields.map(([key, field]) => `${printKey(key)}: ${source(field)}`).join(', ')} }`;
}

/** Code that gives an object more fields. */
function withFields(made: string, fields: readonly Field[], hidden: readonly Key[], source: Source): string {
  const canAssign = ([key]: Field): boolean => !hidden.includes(key) && key !== '__proto__';
  const assigned = fields.filter(canAssign);
  const descriptors = fields
    .filter(field => !canAssign(field))
    .map(([key, field]): Field => [
      key,
      `{ value: ${source(field)}${hidden.includes(key) ? '' : ', enumerable: true'}, writable: true }`,
    ]);
  const code = assigned.length > 0 ? `Object.assign(${made}, ${literal(assigned, source)})` : made;
  return descriptors.length > 0 ? `Object.defineProperties(${code}, ${literal(descriptors, String)})` : code;
}

function errorSource({ builtIn, prototype, parts, hidden }: Description, source: Source): string {
  const fields = new Map(pairsOf(parts));
  /** Code for a field that the constructor can set, which is then not set again. */
  const take = (key: string, fits: (field: unknown) => boolean = () => true): string | undefined => {
    const field = fields.get(key);
    if (!hidden.includes(key) || !fits(field)) return undefined;
    fields.delete(key);
    return source(field);
  };
  const isText = (field: unknown): boolean => typeof field === 'string';
  const args = builtIn === 'AggregateError' ? [take('errors', isArray) ?? '[]'] : [];
  const message = take('message', isText);
  if (builtIn === 'DOMException') args.push(message ?? '""', take('name', isText) ?? '""');
  else {
    take('name', name => name === ((prototype as Error | undefined)?.name ?? builtIn));
    const cause = message && take('cause');
    if (message) args.push(message);
    if (cause) args.push(`{ cause: ${cause} }`);
  }
  return withFields(`new ${builtIn}(${args.join(', ')})`, [...fields], hidden, source);
}

function binarySource(builtIn: string, elements: Uint8Array): string {
  const list = arraySource(Array.from(elements, primitiveSource));
  if (builtIn === 'Buffer') return `Buffer.from(${list})`;
  if (builtIn === 'ArrayBuffer') return `new Uint8Array(${list}).buffer`;
  return builtIn === 'DataView' ? `new DataView(new Uint8Array(${list}).buffer)` : `new ${builtIn}(${list})`;
}

/** Code for an object as its built-in class has it. */
function builtInSource(description: Description, source: Source): string {
  const { kind, builtIn, parts } = description;
  switch (kind.name) {
    case 'Object':
      return literal(pairsOf(parts), source);
    case 'Array':
      return kind.layout === 'list' ? arraySource(parts.map(source)) : withFields('[]', pairsOf(parts), [], source);
    case 'Map':
      return `new Map(${arraySource(pairsOf(parts).map(entry => `[${entry.map(source).join(', ')}]`))})`;
    case 'Set':
      return `new Set(${arraySource(parts.map(source))})`;
    case 'Error':
      return errorSource(description, source);
    case 'Binary':
      return binarySource(builtIn, parts[0] as Uint8Array);
    case 'Date':
      return `new Date(${source(new Date(parts[0] as number).toJSON() ?? NaN)})`;
    case 'Boxed':
      return `Object(${source(parts[0])})`;
    case 'RegExp':
    case 'URL':
      return `new ${builtIn}(${parts.map(source).join(', ')})`;
  }
}

/** A JavaScript expression that builds an equal value. It throws for functions, symbols, cycles and objects that hide their state. */
export function toSource(value: unknown): string {
  const constants: string[] = [];
  const [code] = writeValues([value], {
    keepsIdentity: false,
    primitive: primitiveSource,
    object(description, source, className) {
      const made = withFields(builtInSource(description, source), pairsOf(description.extras), [], source);
      if (description.prototype === undefined) return made;
      return `Object.setPrototypeOf(${made}, ${className === undefined ? 'null' : `${className}.prototype`})`;
    },
    name(written) {
      const name = `part${constants.length + 1}`;
      constants.push(`const ${name} = ${written};`);
      return name;
    },
    refuse(what, part) {
      const reason = typeof part === 'object' ? `, since it is ${what}` : '';
      throw new TypeError(`${print(part)} cannot be written as code${reason}`);
    },
  });
  return constants.length === 0 ? code : `(() => { ${constants.join(' ')} return ${code}; })()`;
}
