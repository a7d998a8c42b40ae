import { misuse, wrongType } from '../../arguments/checks.js';
import { here } from '../../host/call-site.js';
import { printFunction } from '../../printing/print.js';
import type { Difference } from '../../values/equality.js';
import { takesSecondArgument } from '../../values/function-parameters.js';
import { isArray, isObject } from '../../values/kinds.js';
import { formulaTracking, noteBuilt } from './formula-tracking.js';
import type { Level } from './level.js';
import type { RuleDefinition } from './rule-definition.js';

/** The value of a formula on a finite word. It is inconclusive when the word is too short to tell. */
export type Truth = 'true' | 'false' | 'inconclusive';

/** A statement about a sequence of letters of type `L`. It is opaque and immutable. */
export interface Formula<in L> {
  readonly kind: string;
  /** Never set: it ties the formula to the type of its letters. */
  readonly _letter?: (letter: L) => void;
}

/** A test of one letter. It must return a boolean. */
export type Predicate<L> = (letter: L, time: number) => boolean;

/** A formula, or a predicate that stands for `now(predicate)`. */
export type FormulaLike<L> = Formula<L> | Predicate<L>;

/** How far an operator looks: a count of instants, this one included, or a duration, both ends included. */
export type Timeout = number | { ms: number };

/** What an atom saw on the letter that decided it. */
export interface Evidence extends Partial<Difference> {
  /** The value that the selector picked. */
  readonly actual?: unknown;
  /** The message of the failed assertion. */
  readonly message?: string;
}

/** The user's code in a formula about one letter. */
export interface Atom {
  readonly test: (letter: unknown, time: number) => unknown;
  /** The user's function that best identifies it. */
  readonly source: (...parameters: never[]) => unknown;
  /** Any other function of the user's that it calls. */
  readonly alsoCalls?: (...parameters: never[]) => unknown;
  /** The user's function that is handed the time, if one is. */
  readonly timed?: (...parameters: never[]) => unknown;
  readonly describe?: () => string;
  readonly inspect?: (letter: unknown, time: number) => Evidence;
  /** A record whose presence makes it true, for `streamGen.fromFormula`. */
  readonly wants?: { readonly record: unknown };
}

/** The user's code in a formula that depends on the letter. */
export interface Binder {
  readonly body: (value: unknown, time: number) => unknown;
  readonly select?: (letter: unknown) => unknown;
}

/** The operators that look at a stretch of the future. */
export type WindowKind = 'always' | 'eventually' | 'until' | 'release';
/** The operators that look back. */
export type PastKind = 'previous' | 'once' | 'historically' | 'since' | 'soFar';
/** The operators whose operands come from the letter. */
export type BinderKind = 'consume' | 'bind' | 'everyRecord' | 'someRecord';
/** Every kind of node. */
export type Kind =
  'solved' | 'atom' | 'named' | 'not' | 'and' | 'or' | 'implies' | 'next' | 'rule' | WindowKind | PastKind | BinderKind;

export type { Level };
/** The level of false. */
export const FALSE = 0;
/** The level of inconclusive. */
export const INCONCLUSIVE = 1;
/** The level of true. */
export const TRUE = 2;

/** Negates a level, if asked to. */
export function flip(level: Level, negated: boolean): Level {
  return negated ? ((TRUE - level) as Level) : level;
}

/** A timeout that has been checked. `word` is an omitted one. */
export interface Span {
  readonly unit: 'instants' | 'ms' | 'word';
  readonly amount: number;
}

/** The span of an omitted timeout. */
export const WHOLE_WORD: Span = { unit: 'word', amount: Infinity };

/** What sets a node apart from others of its kind. */
export interface Parts {
  readonly operands?: readonly Node[];
  readonly span?: Span;
  readonly atom?: Atom;
  readonly binder?: Binder;
  /** The selector of a `soFar`, whose operand is an atom about all that it has selected. */
  readonly gathers?: (letter: unknown) => unknown;
  /** For a `rule`. Its operands are never evaluated: each is a premise that stands for something it expects to check. */
  readonly rule?: RuleDefinition;
  /** For an `implies`: what to say if its premise never held. */
  readonly ifVacuous?: string;
  readonly name?: string;
  readonly value?: boolean;
  /** The arbitrary that `drawnFrom` attaches, which the logic never looks into. */
  readonly generator?: unknown;
}

const FRAMES_TO_USER = 9;
const NO_OPERANDS: readonly Node[] = [];

/** Whether the kind looks back. */
export function isPast(kind: Kind): kind is PastKind {
  return kind === 'previous' || kind === 'once' || kind === 'historically' || kind === 'since' || kind === 'soFar';
}

/** Whether the kind looks at a stretch of the future. */
export function isWindow(kind: Kind): kind is WindowKind {
  return kind === 'always' || kind === 'eventually' || kind === 'until' || kind === 'release';
}

/** Whether the kind looks at later instants. */
export function isFuture(kind: Kind): boolean {
  return kind === 'next' || kind === 'consume' || kind === 'rule' || isWindow(kind);
}

/**
 * What is behind `Formula`. All kinds share one class, which keeps the evaluator's property reads fast.
 * Facts about the whole subtree are worked out here, from the operands' own, so that nothing has to recurse.
 */
export class Node implements Formula<unknown> {
  readonly operands: readonly Node[];
  readonly span: Span;
  readonly atom: Atom | undefined;
  readonly binder: Binder | undefined;
  readonly gathers: Parts['gathers'];
  readonly rule: RuleDefinition | undefined;
  readonly ifVacuous: string | undefined;
  readonly name: string | undefined;
  readonly generator: unknown;
  /** Equal for two nodes that are known to mean the same. */
  readonly identity: object;
  /** The value at any instant past the end of the word. */
  readonly atEnd: Level;
  readonly height: number;
  /** A future operator that is visible in the subtree. */
  readonly future: Kind | undefined;
  /** Whether a past operator, or a rule that looks back, is visible in the subtree. */
  readonly hasPast: boolean;
  readonly hasBinder: boolean;
  /** Whether an operator with a timeout is visible in the subtree. */
  readonly hasTimeout: boolean;
  /** The safe word length, or Infinity if there is none. */
  readonly reach: number;
  /** Where a premise or a binder was written, unless a binder built it. */
  readonly place: Error | undefined;
  /** Whether it has been made part of a formula, or evaluated. */
  used = false;
  private timeTaken: boolean | undefined = undefined;

  constructor(
    readonly kind: Kind,
    parts: Parts,
  ) {
    this.operands = parts.operands ?? NO_OPERANDS;
    this.span = parts.span ?? WHOLE_WORD;
    this.atom = parts.atom;
    this.binder = parts.binder;
    this.gathers = parts.gathers;
    this.rule = parts.rule;
    this.ifVacuous = parts.ifVacuous;
    this.name = parts.name;
    this.generator = parts.generator;
    this.place = (kind === 'implies' || parts.binder) && !formulaTracking.inBinder ? here(FRAMES_TO_USER) : undefined;
    this.identity = parts.atom?.test ?? this;
    this.height = 0;
    this.future = isFuture(kind) ? kind : undefined;
    this.hasPast = isPast(kind) || parts.rule?.looksBack === true;
    this.hasBinder = parts.binder !== undefined;
    this.hasTimeout = kind !== 'next' && this.span.unit !== 'word';
    let reach = 0;
    for (const operand of this.operands) {
      operand.used = true;
      if (operand.height >= this.height) this.height = operand.height + 1;
      if (operand.reach > reach) reach = operand.reach;
      this.future ??= operand.future;
      this.hasPast ||= operand.hasPast;
      this.hasBinder ||= operand.hasBinder;
      this.hasTimeout ||= operand.hasTimeout;
    }
    noteBuilt(this);
    this.reach = reachOf(this, reach);
    this.atEnd = kind === 'solved' ? flip(TRUE, !parts.value) : valueAtEnd(this);
  }

  /** Whether its own predicate or body takes the time, and so may tell two equal letters apart. */
  get takesTime(): boolean {
    const fn = this.binder?.body ?? this.atom?.timed;
    return (this.timeTaken ??= fn !== undefined && takesSecondArgument(fn));
  }

  /** Keeps a formula's insides out of error messages. */
  get [Symbol.toStringTag](): string {
    return 'Formula';
  }
}

function reachOf({ kind, span, binder }: Node, ofOperands: number): number {
  if (kind === 'atom' || isPast(kind)) return 1;
  if (kind === 'next') return ofOperands + span.amount;
  if (binder || kind === 'rule' || (isWindow(kind) && span.unit !== 'instants')) return WHOLE_WORD.amount;
  return isWindow(kind) ? ofOperands + span.amount - 1 : ofOperands;
}

function valueAtEnd({ kind, operands, span, rule }: Node): Level {
  switch (kind) {
    case 'rule':
      return rule!.pastTheEnd;
    case 'named':
    case 'next':
    case 'not':
      return flip(operands[0].atEnd, kind === 'not');
    case 'and':
      return operands.reduce<Level>((least, { atEnd }) => (atEnd < least ? atEnd : least), TRUE);
    case 'or':
      return operands.reduce<Level>((most, { atEnd }) => (atEnd > most ? atEnd : most), FALSE);
    case 'implies':
      return TRUE - operands[0].atEnd > operands[1].atEnd ? flip(operands[0].atEnd, true) : operands[1].atEnd;
    case 'always':
    case 'release':
      return span.unit === 'word' ? TRUE : operands[operands.length - 1].atEnd;
    case 'eventually':
    case 'until':
      return span.unit === 'word' ? FALSE : operands[operands.length - 1].atEnd;
    default:
      return INCONCLUSIVE;
  }
}

/** The constant true. */
export const TRUE_NODE = new Node('solved', { value: true });
/** The constant false. */
export const FALSE_NODE = new Node('solved', { value: false });

/** Whether the value is a formula. The two builds of the package have a class each, so this cannot use `instanceof`. */
export function isNode(value: unknown): value is Node {
  return isObject(value) && typeof value.kind === 'string' && typeof value.atEnd === 'number';
}

/** The field of a function that makes a formula and could be taken for a predicate. It has that function's name. */
export const MAKES_FORMULA = Symbol.for('rxjs-ltl.makesFormula');

/** The node behind a formula or a predicate. `owner` names the caller in the error for anything else. */
export function toNode(owner: string, formula: unknown): Node {
  if (isNode(formula)) {
    formula.used = true;
    return formula;
  }
  if (typeof formula === 'function') {
    if (MAKES_FORMULA in formula)
      throw misuse(
        new TypeError(
          `${owner}: ${formula[MAKES_FORMULA] as string} was not called. Call it with its arguments, which are mostly functions such as l => l.output.`,
        ),
      );
    const test = formula as Atom['test'];
    return toNode(owner, new Node('atom', { atom: { test, source: test, timed: test } }));
  }
  return wrongType(`${owner}: the formula`, 'a formula or a predicate', formula, cureForFormula(formula));
}

function cureForFormula(given: unknown): string {
  if (typeof given === 'boolean') return 'Write a function of the letter, or solved(value) for a constant.';
  if (isArray(given)) return 'Join formulas with and(...formulas).';
  return given === undefined ? 'Pass a rule, such as rules.eachAnswered(l => l.input, l => l.output).' : '';
}

/**
 * Throws if a function was given one timeout or formula too many, which plain JavaScript would drop.
 * An index may follow a single formula, and an index and an array anything, as `map` and `reduce` pass them.
 */
export function refuseExtras(owner: string, expected: number, given: IArguments): void {
  if (given.length <= expected) return;
  const extra: unknown = given[expected];
  const isCount = typeof extra === 'number' && expected > 1 && !isArray(given[given.length - 1]);
  if (!isCount && !isNode(extra) && typeof extra !== 'function' && !(isObject(extra) && 'ms' in extra)) return;
  const [what, cure] =
    isNode(extra) || typeof extra === 'function'
      ? ['formula', 'Join formulas with and(...).']
      : ['timeout', 'Give it to the always or eventually that it belongs to.'];
  throw misuse(
    new TypeError(`${owner} got an extra ${what} as argument ${expected + 1}, and would ignore it. ${cure}`),
  );
}

/** Throws for a second formula in the place of the options. */
export function refuseFormula(owner: string, options: unknown): void {
  if (isNode(options) || typeof options === 'function')
    throw misuse(new TypeError(`${owner} takes one formula, and then options. Join formulas with and(...).`));
}

/** Runs a binder's body on a letter or a record. */
export function bodyOf({ kind, binder }: Node, value: unknown, time: number): Node {
  const { inBinder } = formulaTracking;
  let result: unknown;
  try {
    formulaTracking.inBinder = true;
    result = binder!.body(value, time);
  } finally {
    formulaTracking.inBinder = inBinder;
  }
  if (typeof result === 'boolean') return result ? TRUE_NODE : FALSE_NODE;
  if (isNode(result) || typeof result === 'function') return toNode(kind, result);
  const what = `${kind}: the result of ${printFunction(binder!.body)}`;
  return wrongType(what, 'a formula or a boolean', result, 'Add the missing return, and do not make it async.');
}
