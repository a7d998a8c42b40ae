import { UNBOUNDED } from '../../host/fast-globals.js';
import type { FoldState, Statement, Timed, When } from '../syntax/fold.js';
import { Tick, type Watched } from './tick.js';

/** What the states of all rules have in common. */
export abstract class RuleState implements FoldState {
  violation: Statement | undefined = undefined;
  /** Whether the latest letter broke the rule. */
  broken = false;
  /** Whether there has been anything for the rule to check. */
  exercised = false;
  /** Whether the latest letter ended the longest wait, and whether it left another demand as the oldest. */
  movedOn = false;
  beganToWait = false;
  /** What ends the rule, and whether that has happened. */
  before: Watched | undefined = undefined;
  isOver = false;

  /** Whether a demand is open. */
  get isWaiting(): boolean {
    return this.openDemand !== undefined;
  }

  get dueTime(): number {
    return this.isOver ? UNBOUNDED : this.nextDeadline();
  }

  get owedSince(): number {
    return this.openDemand?.at.index ?? UNBOUNDED;
  }

  private get openDemand(): Timed | undefined {
    return this.isOver ? undefined : this.oldestDemand();
  }

  read(letter: unknown, at: When): boolean {
    const earlier = this.openDemand;
    this.broken = this.movedOn = this.beganToWait = false;
    if (this.isOver) return false;
    while (at.time > this.nextDeadline()) this.expire();
    const tick = new Tick(letter, at, this.before);
    const hadSomething = this.take(tick);
    this.isOver = tick.endsRule;
    const later = this.openDemand;
    this.movedOn = earlier !== undefined && later !== earlier;
    this.beganToWait = later !== undefined && later !== earlier;
    return hadSomething || later !== earlier || this.isOver;
  }

  unfinished(): Statement {
    return this.violation!;
  }

  /** Takes in the next letter, and tells whether that had anything for the rule. */
  protected abstract take(tick: Tick): boolean;

  /** The demand that has waited longest, such as a request without an answer. */
  protected oldestDemand(): Timed | undefined {
    return undefined;
  }

  /** The last time at which the demand that is due first can be met. */
  protected nextDeadline(): number {
    return UNBOUNDED;
  }

  /** Deals with that demand once its time has passed, so that the next deadline is another. */
  protected expire(): void {}

  /** Notes a violation, unless this letter has had one. Only that first is put into words, which may read the whole letter. */
  protected fail(describe: () => Statement): void {
    if (!this.broken) [this.broken, this.violation] = [true, describe()];
  }
}
