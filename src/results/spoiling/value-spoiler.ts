import type { RandomDraws } from '../../explore/random-draws.js';
import { isArray, isObject, isPlainObject } from '../../values/kinds.js';
import type { Vocabulary } from './vocabulary.js';

/** Nothing is repeated more often than this, so a higher limit cannot be passed. */
export const MOST_REPEATS = 300;
const FEWEST_REPEATS = 3;
/** A function may make a list as long as a number, so this is no larger. */
const HUGE = 1000;
const DEEPEST = 5;

/** Makes wrong values that are like the right ones, or like those that a formula looks out for. */
export class ValueSpoiler {
  /** Whether a value of unknown shape was looked into. */
  metUnknown = false;
  /** The name whose values go missing in this round. It is only one, since a function that throws ends the round. */
  private lostName: string | undefined = undefined;
  /** More than any number that the formula mentions. */
  readonly huge: number;
  /** How often to repeat something, to pass any limit on a count. */
  readonly many: number;
  /** Stands for a value of which no case shows the shape. */
  private readonly unknown: object;
  private readonly giveUp: () => never;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly draws: RandomDraws,
    /** The fields of the values that the subject is given. */
    private readonly given: () => ReadonlyMap<string, unknown>,
  ) {
    const beyond = Math.max(FEWEST_REPEATS, ...vocabulary.numbers.map(limit => Math.ceil(limit) + 1));
    this.huge = Math.max(HUGE, beyond);
    this.many = vocabulary.mayCount ? beyond : FEWEST_REPEATS;
    const giveUp = (): never => {
      this.metUnknown = true;
      throw new TypeError('This value is made up.');
    };
    this.giveUp = giveUp;
    this.unknown = new Proxy({}, { get: giveUp, has: giveUp, ownKeys: giveUp });
  }

  /** Begins a round, and tells whether values go missing in it. They do in every other one, for each name in turn. */
  beginRound(round: number): boolean {
    const names = [...this.vocabulary.words].reverse();
    this.lostName = round > 0 && round % 2 === 0 ? names[(round / 2 - 1) % names.length] : undefined;
    return this.lostName !== undefined;
  }

  /** A value for a place that has had none. */
  invent(): unknown {
    const { literals } = this.vocabulary;
    return literals.length > 0 && this.draws.happens(1 / 2) ? this.draws.pick(literals) : this.unknown;
  }

  /** A wrong value for a stream or a field of some name. The right one is not changed. */
  spoil(value: unknown, name = '', depth = 0): unknown {
    const { draws } = this;
    const { literals, near } = this.vocabulary;
    if (name === this.lostName && (depth > 0 || isObject(value)) && draws.happens(2 / 3)) return undefined;
    const likely = near.get(name)?.filter(each => typeof each === typeof value || value === null) ?? [];
    if (likely.length > 0 && draws.happens(1 / 2)) return draws.pick(likely);
    if (literals.length > 0 && draws.happens(isObject(value) ? 1 / 12 : 1 / 3)) return draws.pick(literals);
    if (typeof value === 'boolean') return !value;
    if (typeof value === 'number') return this.spoilNumber(value);
    if (typeof value === 'string') return this.spoilText(value);
    if (depth < DEEPEST && isArray(value)) return this.spoilList(value, name, depth + 1);
    if (depth < DEEPEST && isPlainObject(value)) return this.spoilFields(value, depth + 1);
    // The methods of an instance are the user's code, and may do anything.
    return this.unknown;
  }

  /** A list with fewer, more or other entries. */
  spoilList(list: readonly unknown[], name = '', depth = 0): unknown[] {
    const { draws } = this;
    const { near } = this.vocabulary;
    const lengths = near.get('length')?.filter(each => typeof each === 'number') ?? [];
    const usual = [0, list.length - 1, list.length, list.length, list.length + 1, list.length + this.many];
    const length = draws.pick(lengths.length > 0 && draws.happens(2 / 3) ? lengths : usual);
    const entries = list.length > 0 ? list : [this.invent()];
    const spoilt = Array.from({ length }, (_, at) => entries[at % entries.length]);
    if (spoilt.length > 0 && draws.happens(3 / 4)) {
      const at = draws.between(0, spoilt.length - 1);
      const wanted = near.get(name) ?? [];
      if (wanted.length > 0 && draws.happens(2 / 3)) spoilt[at] = draws.pick(wanted);
      else if (list.length > 0) spoilt[at] = this.spoil(spoilt[at], name, depth);
    }
    return draws.happens(1 / 4) ? spoilt.reverse() : spoilt;
  }

  private spoilNumber(value: number): number {
    const limit = this.draws.pick([0, ...this.vocabulary.numbers]);
    return this.draws.pick([value + 1, value - 1, value + 0.5, this.huge, -this.huge, limit, limit + 1, limit - 1]);
  }

  private spoilText(text: string): string {
    const part = this.draws.pick(['?', ...this.vocabulary.literals.filter(each => typeof each === 'string')]);
    const repeated = (text.slice(0, 1) + part).repeat(this.many);
    return this.draws.pick(['', text + part, part + text, ` ${text} `, `${text}Aa`, repeated]);
  }

  private spoilFields(object: Record<string, unknown>, depth: number): object {
    const { draws } = this;
    const { words } = this.vocabulary;
    const keys = Object.getOwnPropertyNames(object);
    const copy = Object.fromEntries(keys.map(key => [key, object[key]]));
    const named = keys.filter(key => words.has(key));
    let isOtherKind = words.has('in') || words.has('keys') || words.has('hasOwn') || words.has('toHaveProperty');
    for (const key of named.length > 0 && draws.happens(7 / 8) ? named : keys) {
      if (draws.happens(isObject(object[key]) ? 1 / 10 : 1 / 4)) continue;
      copy[key] = this.spoil(object[key], key, depth);
      isOtherKind ||= words.has(key) && typeof copy[key] === 'string' && words.has(copy[key]);
    }
    // The subject may keep a field that it should take out.
    for (const word of words)
      if (!(word in copy) && this.given().has(word) && draws.happens(1 / 2))
        copy[word] = this.spoil(this.given().get(word), word, depth);
    // A value of another kind, such as `{ kind: 'error' }`, has other fields. Any value may gain an `error`.
    const mayGain = (word: string): boolean => isOtherKind || (word === 'error' && !keys.some(isAboutErrors));
    for (const word of words)
      if (!(word in copy) && mayGain(word)) Object.defineProperty(copy, word, { get: this.giveUp, enumerable: true });
    if (isOtherKind && named.length > 0 && draws.happens(1 / 4)) delete copy[draws.pick(named)];
    return copy;
  }
}

/** Whether a name is that of something which is rightly missing in every case. */
export const isAboutErrors = (name: string): boolean => /err/i.test(name);
