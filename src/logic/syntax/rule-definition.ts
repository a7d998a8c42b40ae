import type { Level } from './level.js';

/** A place in the word. */
export interface When {
  readonly index: number;
  readonly time: number;
}

/** A record, and when it came. */
export interface Timed<T = unknown> {
  readonly value: T;
  readonly at: When;
  /** Its place among the events of its tick, if that is known. */
  readonly position?: number;
}

/** What went wrong, in the user's words. */
export interface Statement {
  /** Text, and the moments and values in it. A line feed begins a line of evidence. */
  readonly parts: readonly (string | When | { readonly value: unknown })[];
  /** The records that it rests on. */
  readonly records: readonly Timed[];
}

/** A function of the user's that says whether something happens at an event, and the words for it in an error. */
export interface Watched {
  readonly owner: string;
  readonly pick: (letter: unknown) => unknown;
}

/** Hears what happenings made of the events that they were shown. */
export interface HappeningLog {
  noteHeld(happening: Watched): void;
  /** It did not hold at the last of the several events of an instant. */
  noteMissed(happening: Watched, instant: RuleInstant): void;
}

/** The instant that rules are reading. They share it, so that its letter is split into events only once. */
export interface RuleInstant {
  readonly letter: unknown;
  readonly at: When;
  /** Its one-event letters; undefined for a letter that has no order of events. */
  readonly events: readonly unknown[] | undefined;
  /** Whether ticks are longer than a millisecond, so that an event may come well after the time of its letter. */
  readonly isLong: boolean;
  /** Whether so many starts of rules have read it that extras for a report would be most of the cost. */
  readonly isCrowded: boolean;
  /** Set in a case that counts towards the warnings. */
  readonly log: HappeningLog | undefined;
}

/** A question about a one-event letter. */
export type EventTest = (event: unknown) => boolean;

/** What one start of a rule knows of the letters that it has read. */
export interface RuleProgress {
  /** Takes in the next letter, and tells whether that had anything for it. */
  read(now: RuleInstant): boolean;
  /** Takes that letter to have repeated up to a time before `dueTime`. It must have had nothing for the rule. */
  skipTo(time: number): void;
  /** How the latest letter broke the rule, if it did. */
  readonly violation: Statement | undefined;
  /** Whether the latest letter had the rule's `before`. */
  readonly isOver: boolean;
  /** For `perKey`: the keys that first came in the latest letter. The binder of its node makes the formula of each. */
  readonly newKeys?: readonly unknown[];
  /** Whether the latest letter had anything for the rule to check. */
  readonly exercised: boolean;
  /** For a rule about an end state: whether a deadline has had it judged before the end. */
  readonly wasDue?: boolean;
  /** Whether nothing can break the rule any more, although it has not ended. */
  readonly isSpent: boolean;
  /** The demand that has waited longest, such as a request without an answer. */
  readonly demand: Timed | undefined;
  /** How many open demands were made up to an instant. It may count only the oldest, if they are met in order. */
  demandsUpTo(index: number): number;
  /** The last time at which the demand that is due first can be met; Infinity if there is none. */
  readonly dueTime: number;
  /** The rule's value if the word ends now. */
  readonly atEnd: Level;
  /** What is wrong then. */
  explainEnd(): Statement;
  /** The value that it has instead, if `atEnd` rests on what began after the last tick that counts in an endless word. */
  valueIfLate(lastTick: number): Level | undefined;
  /**
   * Orders the starts of one rule that have read the same letter: from there on, one with a greater number implies
   * one with a smaller, and equal numbers mean the same. Undefined for a rule whose starts have no such order.
   */
  readonly strictness: number | undefined;
  /** For such a rule: a text that two starts share only if they mean the same. Undefined if that cannot be told. */
  summary(): string | undefined;
  /** About how many values it holds. */
  readonly size: number;
}

/** How much a rule may hold, and how its word is timed. */
export interface RuleSetting {
  readonly history: number;
  readonly mostPending: number;
  /** Whether several letters may have the same time, as in a monitor. */
  readonly timesRepeat: boolean;
}

/** One of the `rules`, as the evaluator sees it. */
export interface RuleDefinition {
  /** The state of a new start. `start.time` is its time 0, and `alsoEndsAt` is the `before` of a `perKey` around it. */
  create(setting: RuleSetting, start: When, alsoEndsAt: EventTest | undefined): RuleProgress;
  /** The arguments that the user gave it. */
  readonly given: ArrayLike<unknown>;
  /** Its `before`. */
  readonly endsAt: EventTest | undefined;
  /** Whether it needs the letters before its start. One state then reads the whole word, and serves all starts. */
  readonly looksBack: boolean;
  /** How far it looks back, in milliseconds, if not to the beginning. */
  readonly looksBackMs: number | undefined;
  /** Whether `atEnd` is costly, so that it should be asked only when it is needed. */
  readonly isJudgedAtEnd: boolean;
  /** For a rule about an end state: what to say if a `before`, its own or that of a rule around it, always came first. */
  readonly ifAlwaysWaived: string | undefined;
  /** Its value if it would start after the word has ended. */
  readonly pastTheEnd: Level;
  /** How long a demand may wait, in milliseconds, if that has a limit. */
  readonly within: number | undefined;
  /** All the durations that it is about. */
  readonly durations: readonly number[];
  /** For each operand of its node: whether the latest letter had that thing to check. Each needs those before it. */
  readonly expects: readonly ((state: RuleProgress) => boolean)[];
}
