import type { VerdictSoFar } from '../length/stop-policy.js';
import type { Stop } from '../length/stop.js';
import { TRUE, type Level } from '../logic/syntax/formula.js';
import { Word } from './word.js';

/** How a case ended. */
export interface CaseEnd extends Stop {
  /** The letter that any further tick would have, if the subject came to rest. */
  readonly idleLetter: unknown;
}

/** Follows the letters of a case as they come. It may end the case early, or have it extended. */
export interface CaseObserver extends VerdictSoFar {
  /** The case adds its eventful letters to this. */
  readonly word: Word;
  /** Whether further letters would make no difference. */
  readonly done: boolean;
  /** Reads the letters that it has not read yet. */
  catchUp(): void;
  /** Adds an idle letter to the word, at least once and up to `most` times. */
  extend(idleLetter: unknown, most: number): void;
  /** The same, but it may put off reading them. */
  extendLazily(idleLetter: unknown, most: number): void;
  /** Forgets what it has read, since the letters had to be repaired. */
  restart(): void;
  noteClockRead(): void;
  /** Called while the subject's state can still be read, unless an error has failed the case. */
  finish(end: CaseEnd): void;
}

/** Only collects the letters, so its case runs to the end of its watch. */
export class WordRecorder implements CaseObserver {
  readonly word = new Word();
  readonly done = false;
  readonly effort = 0;
  readonly levelAtEnd: Level = TRUE;
  readonly residual = undefined;

  extend(idleLetter: unknown, most: number): void {
    this.word.extendTo(this.word.length + most, idleLetter);
  }

  extendLazily(idleLetter: unknown, most: number): void {
    this.extend(idleLetter, most);
  }

  valueAt(): undefined {}
  catchUp(): void {}
  restart(): void {}
  noteClockRead(): void {}
  finish(): void {}
}
