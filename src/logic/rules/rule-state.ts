import { UNBOUNDED, min } from '../../host/fast-globals.js';
import { FALSE, INCONCLUSIVE, TRUE, type Level } from '../syntax/formula.js';
import type { RuleInstant, RuleProgress, Statement, Timed } from '../syntax/rule-definition.js';
import { Tick, type Watched } from './tick.js';

const { MAX_VALUE } = Number;
const STARTED_LATE: Statement = { parts: ['it held, but only from too late in the watch to count.'], records: [] };

/** What the states of all rules have in common. Each is that of one start, and reads the letters from there on. */
export abstract class RuleState implements RuleProgress {
  violation: Statement | undefined = undefined;
  isOver = false;
  declare readonly newKeys?: readonly unknown[];
  /** Whether the latest letter had anything for the rule to check. */
  exercised = false;
  /** What ends the rule. */
  before: Watched | undefined = undefined;
  /** Whether it reads on after that, for the starts that come later. */
  looksBack = false;
  /** The time of the latest letter. */
  protected now = -UNBOUNDED;
  private unread: Tick | undefined = undefined;

  get isSpent(): boolean {
    return false;
  }

  get demand(): Timed | undefined {
    return undefined;
  }

  get dueTime(): number {
    return UNBOUNDED;
  }

  get atEnd(): Level {
    return this.demand === undefined ? TRUE : this.dueTime < UNBOUNDED ? INCONCLUSIVE : FALSE;
  }

  /** This suits a rule that remembers nothing but its oldest demand. */
  get strictness(): number | undefined {
    return this.demand === undefined ? -UNBOUNDED : -min(this.dueTime, MAX_VALUE);
  }

  get size(): number {
    return 1;
  }

  demandsUpTo(index: number): number {
    return this.demand !== undefined && this.demand.at.index <= index ? 1 : 0;
  }

  summary(): string | undefined {
    return undefined;
  }

  read(now: RuleInstant): boolean {
    const { unread } = this;
    this.unread = undefined;
    if (unread) this.take(unread);
    this.violation = undefined;
    this.exercised = false;
    this.now = now.at.time;
    let hadDeadline = false;
    while (this.violation === undefined && this.now > this.dueTime) {
      this.expire();
      hadDeadline = true;
    }
    if (this.violation) return true;
    const tick = new Tick(now, this.before);
    const hadSomething = this.take(tick);
    this.isOver = tick.endsRule;
    if (this.isOver && this.looksBack) this.unread = tick.rest();
    return hadSomething || hadDeadline || this.isOver;
  }

  skipTo(time: number): void {
    this.now = time;
  }

  explainEnd(): Statement {
    return (this.demand && this.unfinished?.()) ?? STARTED_LATE;
  }

  valueIfLate(lastTick: number): Level | undefined {
    const { demand } = this;
    return demand && demand.at.index > lastTick ? TRUE : undefined;
  }

  /** Takes in the next letter, and tells whether that had anything for the rule. */
  protected abstract take(tick: Tick): boolean;

  /** What is wrong if the word ends while a demand is open. */
  protected unfinished?(): Statement;

  /** Deals with the demand whose time has passed: it fails the rule, or makes the next deadline another. */
  protected expire(): void {}

  /** Notes a violation, unless this letter has had one. Only that first is put into words, which may read the whole letter. */
  protected fail(describe: () => Statement): void {
    this.violation ??= describe();
  }
}
