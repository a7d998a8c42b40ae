import type { Call } from '../fakes/service/script.js';
import type { VerdictSoFar } from '../length/stop-policy.js';
import type { Stop } from '../length/stop.js';
import { TRUE, type Level } from '../logic/syntax/formula.js';
import type { Case } from './case.js';
import type { TickEvent } from './events.js';
import { Word, type WordReader } from './word.js';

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
  /** If it can do without its history: reads all letters, and lets go of those after so many stretches. */
  forgetAfter?(kept: number): void;
  /** Called while the subject's state can still be read, unless an error has failed the case. */
  finish(end: CaseEnd): void;
  /** Told of each event as it happens, before the subject can change its value. */
  noteEvent?(event: TickEvent, tick: number): void;
  /** Which entry of a fake's script a call gets. By default it is that of the call's number. */
  placeOfCall?(fake: string, call: Call<unknown>, tick: number): number | undefined;
}

/** Only collects the letters, so its case runs to the end of its watch. */
export class WordRecorder implements CaseObserver {
  readonly word = new Word();
  readonly done = false;
  effort = 0;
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

/** The same for a case that has a reader, after which it can let go of its letters. */
class ForgetfulRecorder extends WordRecorder {
  constructor(private readonly reader: WordReader) {
    super();
  }

  forgetAfter(kept: number): void {
    this.reader.catchUp(this.word);
    this.word.forgetAfter(kept);
  }
}

/** The observer of a case that is run to learn from it. */
export const recorderFor = ({ reader }: Case): WordRecorder =>
  reader ? new ForgetfulRecorder(reader) : new WordRecorder();
