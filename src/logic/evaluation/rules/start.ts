import { misuse } from '../../../arguments/checks.js';
import { max } from '../../../host/fast-globals.js';
import { plural } from '../../../printing/print.js';
import type { RuleProgress, When } from '../../syntax/rule-definition.js';
import type { Site } from '../coverage.js';
import { CROWD } from './rule-instant.js';

/** Summaries are costly, so they are renewed once there is a new start for every so many that are running. */
const RUNNING_PER_NEW_START = 8;
/** Each start reads every letter, so it counts as this many values at least. That makes a pile of them a quick error. */
const LEAST_SIZE = 100;

/** The state of a rule that started at some instant. Starts that have come to mean the same share one. */
export class Start {
  /** The last instant that it has read. */
  index = -1;
  /** The start that has taken its place. */
  mergedInto: Start | undefined = undefined;
  /** Its state's summary; undefined if the state has none, or has changed since. */
  summary: string | undefined = undefined;
  /** The coverage of what the rule expects to check. */
  readonly sites: Site[] = [];

  constructor(
    readonly state: RuleProgress,
    readonly siblings: Siblings,
  ) {}

  /** Moves on to a later instant, over letters that would change nothing. */
  skipTo({ index, time }: When): void {
    this.index = index;
    this.state.skipTo(time);
  }

  /** The keys that were new to it at an instant, which it has read, or else the start that took its place has. */
  newKeysAt(index: number): readonly unknown[] | undefined {
    return this.index === index ? this.state.newKeys : this.mergedInto!.newKeysAt(index);
  }
}

/** The starts of one rule. It finds those whose summaries are equal, and bounds what they hold together. */
export class Siblings {
  /** For a rule that looks back: the one start, which has read the word from its beginning. */
  only: Start | undefined = undefined;
  private count = 0;
  private countAtRenewal = 0;
  /** The instant that the fields below are about. */
  private index = -1;
  private running = 0;
  private held = 0;
  private renews = false;
  private bySummary: Map<string, Start> | undefined = undefined;

  constructor(private readonly mostHeld: number) {}

  /** A further start. */
  add(state: RuleProgress): Start {
    this.count++;
    return new Start(state, this);
  }

  /** Hears that a start has read an instant and goes on, and merges it into an equal one that did so before it. */
  note(start: Start, isNew: boolean): void {
    if (this.count === 1) return;
    const { state, index } = start;
    if (index !== this.index) this.moveTo(index);
    this.held += max(state.size, LEAST_SIZE);
    if (++this.running > CROWD && this.held > this.mostHeld) throw this.tooMuch();
    if (state.strictness !== undefined) return;
    if (isNew || this.renews) start.summary ??= state.summary();
    if (start.summary === undefined) return;
    start.mergedInto = (this.bySummary ??= new Map<string, Start>()).get(start.summary);
    if (start.mergedInto === undefined) this.bySummary.set(start.summary, start);
  }

  private moveTo(index: number): void {
    this.renews = (this.count - this.countAtRenewal) * RUNNING_PER_NEW_START >= this.running;
    if (this.renews) this.countAtRenewal = this.count;
    this.index = index;
    this.running = 0;
    this.held = 0;
    this.bySummary = undefined;
  }

  private tooMuch(): Error {
    const problem = `A rule is running from ${plural(this.running, 'start')} that cannot merge, which is too many for what they hold.`;
    return misuse(new RangeError(`${problem} End each with the before option, or raise the maxPending option.`));
  }
}
