import { eventLettersOf } from '../../syntax/event-letters.js';
import type { HappeningLog, RuleInstant, When } from '../../syntax/rule-definition.js';
import type { Instant } from '../node-evaluation.js';

/** More starts than this at one instant are a crowd. */
export const CROWD = 100;

/** An instant as all rules read it. */
export class SharedInstant implements RuleInstant {
  readonly letter: unknown;
  /** Without the letter, which a state that keeps a moment should not keep alive. */
  readonly at: When;
  /** How many starts have read it. */
  readers = 0;
  /** Null until it is asked for. */
  private split: readonly unknown[] | undefined | null = null;

  constructor(
    { index, time, letter }: Instant,
    readonly isLong: boolean,
    readonly log: HappeningLog | undefined = undefined,
  ) {
    this.letter = letter;
    this.at = { index, time };
  }

  get events(): readonly unknown[] | undefined {
    if (this.split === null) this.split = eventLettersOf(this.letter);
    return this.split;
  }

  /** A state may keep a past instant for a report. Its events are many objects, which can be made again then. */
  forgetEvents(): void {
    this.split = null;
  }

  get isCrowded(): boolean {
    return this.readers > CROWD;
  }
}
