import { classNameOf, fieldOf, hasMethod, isObject, isPlainObject } from '../values/kinds.js';
import { kindFor, pairsOf, partsOf, type Key } from '../values/parts.js';

/** The width at which a value is cut unless another is given. */
export const USUAL_WIDTH = 80;

/** The key under which a value of ours has the text that stands for it, such as `GET /users/1`. */
export const PRINTED_AS = Symbol.for('rxjs-ltl.printedAs');

/** That text, if a value has one. */
export function ownText(value: unknown): string | undefined {
  const text = isObject(value) && fieldOf(value, PRINTED_AS);
  return typeof text === 'string' ? text : undefined;
}

/** Cuts a text to a width, marking the cut. */
export function truncate(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, Math.max(0, width - 1)).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Replaces control and invisible characters with escapes, so that they cannot hide or move other text. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u00a0\ufffe\uffff]/gu, character =>
    character.replace(/[^]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

/** A string as a JavaScript literal. */
export function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** A property name as it is written in an object literal. */
export function printKey(key: string | symbol): string {
  if (typeof key === 'symbol') return `[${escapeControls(key.toString())}]`;
  if (key === '__proto__') return '["__proto__"]';
  return /^([A-Za-z_$][\w$]*|0|[1-9]\d{0,14})$/.test(key) ? key : quote(key);
}

/** A count with its noun, such as `1 case` or `2,000 cases`. */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  // The first use of a locale takes longer than a small check.
  const digits = `${count}`.replace(/^\d{4,}/, whole => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  return `${digits} ${count === 1 ? noun : nouns}`;
}

/** Prints any value on one line of at most `width` characters. NaN, -0, undefined and cycles stay visible. */
export function print(value: unknown, width = USUAL_WIDTH): string {
  if (!isObject(value)) return truncate(printPrimitive(value, width), width);
  // The objects that are being printed, with what is left of each. It ends at the width, however large the value is.
  const open = [{ value: value as object, pieces: piecesOf(value) }];
  const ancestors = new Set<object>([value]);
  let text = '';
  while (open.length > 0 && text.length <= width) {
    const piece = nextPiece(open[open.length - 1].pieces);
    if (piece === undefined) ancestors.delete(open.pop()!.value);
    else if (typeof piece === 'string') text += piece;
    else if (!isObject(piece.part)) text += printPrimitive(piece.part, width);
    else if (ancestors.has(piece.part)) text += '[Circular]';
    else {
      ancestors.add(piece.part);
      open.push({ value: piece.part, pieces: piecesOf(piece.part) });
    }
  }
  return truncate(text, width);
}

function printPrimitive(value: unknown, width: number): string {
  if (typeof value === 'string') return quote(value.slice(0, Math.max(width, 1)));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function ${nameText(fieldOf(value, 'name')) || 'anonymous'}]`;
  return Object.is(value, -0) ? '-0' : escapeControls(String(value));
}

const nameText = (name: unknown): string => (typeof name === 'string' ? escapeControls(name) : '');

/** Text, and the parts that are to be printed in between. */
type Pieces = Generator<string | { readonly part: unknown }, undefined>;

function nextPiece(pieces: Pieces): ReturnType<Pieces['next']>['value'] {
  try {
    return pieces.next().value;
  } catch {
    // A revoked proxy, or an object that only claims to be a map, must not cost the report.
    return '[unreadable]';
  }
}

function* listPieces(open: string, parts: ArrayLike<unknown>, close: string, inPairs = false): Pieces {
  yield open;
  for (let index = 0; index < parts.length; index++) {
    if (index > 0) yield inPairs && index % 2 === 1 ? ' => ' : ', ';
    yield { part: parts[index] };
  }
  yield close;
}

function* fieldPieces(prefix: string, fields: readonly [Key, unknown][]): Pieces {
  for (const [index, [key, part]] of fields.entries()) {
    yield `${index === 0 ? `${prefix}{ ` : ', '}${printKey(key)}: `;
    yield { part };
  }
  yield fields.length === 0 ? `${prefix}{}` : ' }';
}

function* opaquePieces(value: object, className: string): Pieces {
  if (!hasMethod(value, 'stopPropagation')) yield `[${nameText(fieldOf(value, Symbol.toStringTag)) || className}]`;
  else {
    const keys = ['type', 'data', 'error', 'code', 'reason'].filter(key => key in value);
    yield* fieldPieces(
      `${className} `,
      keys.map(key => [key, fieldOf(value, key)]),
    );
  }
}

function* errorPieces([[, name], [, message], ...others]: [Key, unknown][], className: string): Pieces {
  yield* listPieces(`${nameText(name) || className}(`, [message], ')');
  const fields: [Key, unknown][] = typeof name === 'string' ? others : [['name', name], ...others];
  if (fields.length > 0) yield* fieldPieces(' ', fields);
}

function* piecesOf(value: object): Pieces {
  const own = ownText(value);
  if (own !== undefined) return void (yield own);
  const kind = kindFor(value);
  const className = escapeControls(classNameOf(value));
  if (!kind) return yield* opaquePieces(value, className);
  // Only the start of a long array is read.
  const parts = kind.layout === 'list' ? (value as unknown[]) : partsOf(value, kind);
  switch (kind.name) {
    case 'Array':
      return yield* kind.layout === 'list' ? listPieces('[', parts, ']') : fieldPieces('Array ', pairsOf(parts));
    case 'Map':
    case 'Set':
      return yield* listPieces(`${kind.name} {`, parts, '}', kind.layout === 'entries');
    case 'Binary':
      return yield* listPieces(`${className} [`, parts[0] as Uint8Array, ']');
    case 'Boxed':
    case 'URL':
      return yield* listPieces(`${className}(`, parts, ')');
    case 'Error':
      return yield* errorPieces(pairsOf(parts), className);
    case 'Object':
      return yield* fieldPieces(isPlainObject(value) || className === 'Object' ? '' : `${className} `, pairsOf(parts));
    case 'Date':
      yield `Date(${new Date(parts[0] as number).toJSON() ?? 'invalid'})`;
      return;
    case 'RegExp':
      yield escapeControls(`/${parts.join('/')}`);
  }
}

/** A function's name, or if it has none its source. */
export function printFunction(fn: (...parameters: never[]) => unknown): string {
  return nameText(fn.name) || sourceOf(fn);
}

/** A function's source on one line, without what compilers and coverage tools add. */
export function sourceOf(fn: (...parameters: never[]) => unknown): string {
  const source = Function.prototype.toString
    .call(fn)
    .replace(/\/\* istanbul ignore next \*\/|cov_\w+\(\)\.[sfb](\[\d+\])+\+\+[;,]?|^\s*\/\/.*$/gm, '')
    .replace(/\(0,\s*(?:\w+_\d+|__\w+__)\.([\w.]+)\)/g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/=> \{ return ([^;]*); \}$/, '=> $1');
  return escapeControls(source);
}
