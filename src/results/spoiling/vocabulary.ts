import type { Node } from '../../logic/syntax/formula.js';
import { functionsIn, givenIn, isFunction } from '../../logic/syntax/functions-in.js';
import { ignoresFirstArgument, takesSecondArgument } from '../../values/function-parameters.js';
import { isObject } from '../../values/kinds.js';

/** The fields of a letter that are up to the subject. */
const SUBJECT_FIELDS = ['output', 'services', 'events', 'subscribers', 'timers'];

/** What the functions of a formula mention, which is all that they can tell values by. */
export interface Vocabulary {
  /** Every name, and every text in quotes. */
  readonly words: Set<string>;
  /** The literals that a value may be tested for. */
  readonly literals: unknown[];
  /** Those that stand just after a name, as in `kind === 'error'` or `count > 3`, by that name. */
  readonly near: Map<string, unknown[]>;
  /** How many `&&` and `||` they have. */
  joins: number;
  /** Every number, such as a limit. */
  readonly numbers: number[];
  /** Whether one of those may be a limit on a count or on the time. */
  mayCount: boolean;
  /** Whether they have a limit such as `MAX`, which is taken to be a very large number. */
  hasNamedLimit: boolean;
}

/** Whether a formula may read anything that the subject does. */
export const readsSubject = ({ words }: Vocabulary): boolean => SUBJECT_FIELDS.some(field => words.has(field));

/** A comment; or a text, a number, a name or a sign. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|("[^"\\]*"|'[^'\\]*'|\d[\d_]*(?:\.\d+)?(?:e-?\d+)?|[\w$]+|=>|\*\*|<<|[=!]==?|[<>]=?|\.\.\.|\S)/g;
const NAME = /^[A-Za-z_$]/;
const COUNTING = /length|size|index|reduce|slice|\[\d|\.at\(|[+]|--|-=/i;
const CONSTANT_NAME = /^[A-Z][A-Z\d_]+$/;
const ORDERING = /^[<>]=?$/;
/** After one of these, a slash divides. Anywhere else it begins a regular expression. */
const OPERAND_END = /[\w$)\]]$/;

const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['void', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);
/** `while` is not among them, since a loop may not end on a spoilt value. */
const HARMLESS = new Set(
  'const let var if else return for of in typeof new throw switch case default break continue function Array Boolean Error JSON Map Math Number Object Set String isFinite isNaN expect'.split(
    ' ',
  ),
);
/** Text that cannot be read without a parser, and fields that remember or do something. */
const UNREADABLE = new Set(['`', '\\', '"', "'", '**', '<<', 'random', 'soft', 'assertions', 'extend', 'prototype']);
/** A function with one of these tests types, so it gets a value of each. */
const TYPE_TEST =
  /^(typeof|M(AX|IN)_\w+|is(Array|Finite|NaN|Integer|SafeInteger)|toBe(Defined|Truthy|Falsy|Null|NaN|TypeOf))$/;
const OF_EACH_TYPE = [undefined, null, NaN, Infinity, -Infinity, 1, 'text', true, {}, []];

/** The index of the bracket that matches the one at an index, looking forwards (1) or backwards (-1). */
function partnerOf(tokens: readonly string[], from: number, step: 1 | -1): number {
  let at = from;
  for (let depth = 0; tokens[at] !== undefined; at += step) {
    if ('([{'.includes(tokens[at])) depth++;
    else if (')]}'.includes(tokens[at])) depth--;
    if (depth === 0) break;
  }
  return at;
}

/** The names of parameters and variables. Those with a default are left out, so they count as coming from outside. */
function declaredIn(tokens: readonly string[]): Set<string> {
  const patterns = tokens.flatMap((token, at) => {
    if (token === '=>') return [tokens.slice(partnerOf(tokens, at - 1, -1), at)];
    const declares = token === 'const' || token === 'let' || token === 'var' || token === 'function';
    const last = token === 'function' ? tokens.indexOf('(', at) : at + 1;
    return declares ? [tokens.slice(at + 1, partnerOf(tokens, last, 1) + 1)] : [];
  });
  const namesIn = (pattern: string[]): string[] => pattern.filter((_, at) => pattern[at + 1] !== ':');
  return new Set(patterns.filter(pattern => !pattern.includes('=')).flatMap(namesIn));
}

/** Adds what a function mentions, and tells whether it uses nothing from outside itself. */
function addSource(source: string, vocabulary: Vocabulary): boolean {
  const { words, literals, numbers, near } = vocabulary;
  vocabulary.joins += source.match(/&&|\|\|/g)?.length ?? 0;
  vocabulary.mayCount ||= COUNTING.test(source);
  // A compiler turns an imported `expect` into a field of its module.
  const plain = source.replace(/[\w$]+\.(?=expect\b)/g, '');
  const tokens = Array.from(plain.matchAll(TOKEN), match => match[1]).filter(token => token !== undefined);
  const declared = declaredIn(tokens);
  let lastName = '';
  const addNear = (...values: unknown[]): void => void near.set(lastName, [...(near.get(lastName) ?? []), ...values]);
  return tokens.every((token, at) => {
    const before = tokens[at - 1] ?? '';
    const after = tokens[at + 1] ?? '';
    if (UNREADABLE.has(token) || token.includes('Snapshot')) return false;
    // Jasmine's records a failure, where others throw it.
    if (token === 'expect' && 'jasmine' in globalThis) return false;
    if (token === '/') return OPERAND_END.test(before) && before !== 'return';
    if (token === 'for') return after === '(' && !tokens.slice(at, partnerOf(tokens, at + 1, 1)).includes(';');
    if (token[0] === '"' || token[0] === "'") {
      words.add(token.slice(1, -1));
      literals.push(token.slice(1, -1));
      addNear(token.slice(1, -1));
    } else if (token[0] >= '0' && token[0] <= '9') {
      const number = Number(token.replaceAll('_', '')) * (before === '-' ? -1 : 1);
      // As in `30 * 60`.
      numbers.push(before === '*' ? number * (numbers.at(-1) ?? 1) : number);
      const isLimit = ORDERING.test(before) || ORDERING.test(after);
      if (!isLimit) literals.push(number);
      addNear(...(isLimit ? [number + 1, number - 1] : [number]));
    }
    if (!NAME.test(token)) return true;
    if (CONSTANT_NAME.test(token) && ORDERING.test(before) && !'.(['.includes(after || ' ')) {
      vocabulary.hasNamedLimit = true;
      numbers.push(Number.MAX_SAFE_INTEGER);
      return true;
    }
    words.add(token);
    if (TYPE_TEST.test(token)) literals.push(...OF_EACH_TYPE);
    if (CONSTANTS.has(token)) literals.push(CONSTANTS.get(token));
    else if (after !== '(') lastName = token;
    const isField = before === '.' || (after === ':' && (before === '{' || before === ','));
    return isField || declared.has(token) || CONSTANTS.has(token) || HARMLESS.has(token);
  });
}

/**
 * The vocabulary of a formula whose functions use nothing from outside themselves; else undefined. Only such a function
 * may be shown made-up values: another might keep them, or wait for a constant that its source does not show.
 */
export function vocabularyOf(formula: Node): Vocabulary | undefined {
  const vocabulary: Vocabulary = {
    words: new Set(),
    literals: [],
    near: new Map(),
    joins: 0,
    numbers: [],
    mayCount: false,
    hasNamedLimit: false,
  };
  for (const given of new Set(givenIn(formula))) {
    if (isFunction(given)) {
      if (!addSource(Function.prototype.toString.call(given), vocabulary)) return undefined;
      vocabulary.mayCount ||= takesSecondArgument(given);
    } else if (typeof given === 'number') {
      vocabulary.numbers.push(given);
      vocabulary.mayCount = true;
    } else if (typeof given === 'string') {
      // `agree` is given the names of outputs.
      vocabulary.words.add('output');
    } else if (isObject(given) && 'record' in given) vocabulary.literals.push(given.record);
  }
  // A function that takes a letter and names none of its fields reads it in some other way, such as `JSON.stringify`.
  const namesNoField = !vocabulary.words.has('input') && !readsSubject(vocabulary);
  return namesNoField && !functionsIn(formula).every(ignoresFirstArgument) ? undefined : vocabulary;
}
