import { lastAtMost } from '../collections/binary-search.js';
import { LONGEST_ARRAY, LongArray } from '../collections/long-array.js';
import { plainLetter } from './letter.js';

/** The letters of a case, one for each tick. A stretch of idle ticks shares one letter, and one entry. */
export class Word {
  constructor(
    /** The first tick of each stretch. */
    readonly starts: number[] = [],
    readonly letters: unknown[] = [],
    public length = 0,
    /** Set once it has let go of some stretches: the first tick of those, and how many there were. */
    private gap: { readonly firstTick: number; stretches: number } | undefined = undefined,
  ) {}

  /** Whether it still has the letter of every tick. */
  get isWhole(): boolean {
    return this.gap === undefined;
  }

  /** How many stretches it has had. */
  get stretches(): number {
    return this.letters.length + (this.gap?.stretches ?? 0);
  }

  /** Its ticks up to the first whose letter it has let go of. */
  get beginning(): Word {
    return this.gap ? this.upTo(this.gap.firstTick) : this;
  }

  /** Lets go of the stretches after so many, apart from the last. */
  forgetAfter(kept: number): void {
    const count = this.letters.length - 1 - kept;
    this.gap ??= { firstTick: this.starts[kept], stretches: 0 };
    this.gap.stretches += count;
    this.starts.splice(kept, count);
    this.letters.splice(kept, count);
  }

  /** Repeats a letter until the word has this length. */
  extendTo(length: number, letter: unknown): void {
    const { letters } = this;
    if (letters.length === 0 || letter !== letters[letters.length - 1])
      letters[this.starts.push(this.length) - 1] = letter;
    this.length = length;
  }

  /** The tick after a stretch. */
  endOf(stretch: number): number {
    return this.starts[stretch + 1] ?? this.length;
  }

  /** The letter of a tick; undefined before the first. */
  at(tick: number): unknown {
    return this.letters[this.stretchAt(tick)];
  }

  /** A copy of its first ticks. */
  upTo(length: number): Word {
    const stretches = this.stretchAt(length - 1) + 1;
    const gap = this.gap && this.gap.firstTick < length ? this.gap : undefined;
    return new Word(this.starts.slice(0, stretches), this.letters.slice(0, stretches), length, gap);
  }

  /** The form that users get: a real array, unless it would be too long. */
  toArray(): readonly unknown[] {
    const { starts, length } = this;
    const letters = this.letters.map(plainLetter);
    if (length > LONGEST_ARRAY)
      return new LongArray(
        length,
        starts.map((start, stretch) => [start, letters[stretch]]),
      ) as unknown as unknown[];
    const all = new Array<unknown>(length);
    starts.forEach((start, stretch) => all.fill(letters[stretch], start, this.endOf(stretch)));
    return all;
  }

  private stretchAt(tick: number): number {
    return lastAtMost(tick, 0, this.starts.length - 1, stretch => this.starts[stretch]);
  }
}

/** Reads each stretch of a word once, while that grows and lets go of those that have been read. */
export abstract class WordReader {
  protected stretches = 0;
  /** If it reads the runs of several subjects in turn: the lengths of those that it has finished. */
  protected readonly finished: number[] = [];

  /** Reads the stretches that it has not read yet. */
  catchUp(word: Word): void {
    // Counted from the end, since earlier ones may be gone.
    const { starts, letters } = word;
    for (let stretch = letters.length - (word.stretches - this.stretches); stretch < letters.length; stretch++)
      this.read(letters[stretch], starts[stretch]);
    this.stretches = word.stretches;
  }

  /** Reads the rest of a word, and gets ready for that of another subject. */
  finish(word: Word): void {
    this.catchUp(word);
    this.finished.push(word.length);
    this.stretches = 0;
  }

  protected abstract read(letter: unknown, tick: number): void;
}
