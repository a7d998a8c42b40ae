import type { RandomDraws } from '../../explore/random-draws.js';
import { isArray, isPlainObject } from '../../values/kinds.js';
import type { Vocabulary } from './vocabulary.js';

/** Nothing is repeated more often than this, so a higher limit cannot be passed. */
export const MOST_REPEATS = 300;
const FEWEST_REPEATS = 3;
const HUGE = 1e6;
const DEEPEST = 5;

/** Makes wrong values that are like the right ones, or like those that a formula looks out for. */
export class ValueSpoiler {
  /** Whether a value of unknown shape was looked into. */
  metUnknown = false;
  /** More than any limit that the formula mentions. */
  readonly many: number;
  /** Stands for a value of which no case shows the shape. */
  private readonly unknown: object;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly draws: RandomDraws,
  ) {
    this.many = Math.max(FEWEST_REPEATS, ...vocabulary.numbers.map(limit => Math.ceil(limit) + 1));
    const look = (): never => {
      this.metUnknown = true;
      throw new TypeError('This value is made up.');
    };
    this.unknown = new Proxy({}, { get: look, has: look, ownKeys: look });
  }

  /** A value for a place that has had none. */
  invent(): unknown {
    const { literals } = this.vocabulary;
    return literals.length > 0 && this.draws.happens(1 / 2) ? this.draws.pick(literals) : this.unknown;
  }

  /** A wrong value. The right one is not changed. */
  spoil(value: unknown, depth = 0): unknown {
    const { draws, vocabulary } = this;
    if (vocabulary.literals.length > 0 && draws.happens(1 / 3)) return draws.pick(vocabulary.literals);
    if (typeof value === 'boolean') return !value;
    if (typeof value === 'number') return this.spoilNumber(value);
    if (typeof value === 'string') return this.spoilText(value);
    if (depth < DEEPEST && isArray(value)) return this.spoilList(value, depth + 1);
    if (depth < DEEPEST && isPlainObject(value)) return this.spoilFields(value, depth + 1);
    // The methods of an instance are the user's code, and may do anything.
    return this.unknown;
  }

  /** A list with fewer, more or other entries. */
  spoilList(list: readonly unknown[], depth = 0): unknown[] {
    const { draws } = this;
    if (list.length === 0) return Array<unknown>(draws.pick([1, this.many])).fill(this.invent());
    const wrong = this.spoil(draws.pick(list), depth);
    return draws.pick([
      () => [],
      () => list.slice(1),
      () => [...list].reverse(),
      () => [wrong, ...list.slice(1)],
      () => [...list, wrong],
      () => [...list, ...Array<unknown>(this.many).fill(draws.pick([wrong, list[0]]))],
    ])();
  }

  private spoilNumber(value: number): number {
    const limit = this.draws.pick([0, ...this.vocabulary.numbers]);
    return this.draws.pick([value + 1, value - 1, value + 0.5, HUGE, -HUGE, limit, limit + 1, limit - 1]);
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
    for (const key of named.length > 0 && draws.happens(3 / 4) ? named : keys) {
      if (draws.happens(1 / 4)) continue;
      copy[key] = this.spoil(object[key], depth);
      isOtherKind ||= words.has(key) && typeof copy[key] === 'string' && words.has(copy[key]);
    }
    // A value of another kind, such as `{ kind: 'error' }`, has other fields. Any value may gain an `error`.
    const mayGain = (word: string): boolean => isOtherKind || (word === 'error' && !keys.some(isAboutErrors));
    for (const word of words) if (!(word in copy) && mayGain(word) && draws.happens(1 / 2)) copy[word] = this.invent();
    if (isOtherKind && named.length > 0 && draws.happens(1 / 4)) delete copy[draws.pick(named)];
    return copy;
  }
}

/** Whether a name is that of something which is rightly missing in every case. */
export const isAboutErrors = (name: string): boolean => /err/i.test(name);
