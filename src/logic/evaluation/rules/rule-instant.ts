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
  private split: { readonly events: readonly unknown[] | undefined } | undefined = undefined;

  constructor(
    { index, time, letter }: Instant,
    readonly isLong: boolean,
    readonly log: HappeningLog | undefined = undefined,
  ) {
    this.letter = letter;
    this.at = { index, time };
  }

  get events(): readonly unknown[] | undefined {
    return (this.split ??= { events: eventLettersOf(this.letter) }).events;
  }

  /** A state may keep a past instant for a report. Its events are many objects, which can be made again then. */
  forgetEvents(): void {
    this.split = undefined;
  }

  get isCrowded(): boolean {
    return this.readers > CROWD;
  }
}
