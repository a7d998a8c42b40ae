import { lastAtMost } from '../../../collections/binary-search.js';
import { UNBOUNDED, ceil, floor, max, min } from '../../../host/fast-globals.js';
import { FALSE, TRUE, type Node } from '../../syntax/formula.js';
import type { Coverage } from '../coverage.js';
import { deadlineTickOf } from '../end-of-watch.js';
import { Evaluator } from '../evaluator.js';
import type { Limits } from '../limits.js';
import { holdsIf, needsOneInstant, obligationsIn, type Obligation, type Residual } from '../residual.js';
import { isOfRule } from '../rules/rule-obligation.js';
import { addsNothing, driftOf, drifted, type Drift } from './drift.js';

/** What more of the same letter will bring, once each repeat does what the one before did. */
export interface Outlook {
  /** The tick of the next deadline, future or past; Infinity if there is none. */
  readonly due: number;
  /** Whether answers may still change at any tick, so that no tick can be left out. */
  readonly unpredictable: boolean;
}

const { isSafeInteger } = Number;

/** A jump stops this many ticks short of a deadline, which makes up for rounding. */
const MARGIN = 2;
/** Fewer repeats than this are cheaper to read than to think about. */
const SHORTEST_JUMP = 4;
/** How many obligations or gathered records cost about as much as a letter does. */
const PARTS_PER_LETTER = 16;
/** How far back a premise is followed that the verdict does not need. */
const LONGEST_PREMISE = 1000;

/**
 * An evaluator for words with one letter for each tick. When a repeated letter does just what it did a tick
 * earlier, it will go on doing so until the next deadline, and the evaluator jumps there. It reads the last
 * letters before it lands, so that the evaluations, and with them the cause, are those of stepping.
 */
export class JumpingEvaluator extends Evaluator {
  /** The work so far, in letters: jumps are free, and a letter that many obligations read counts for more. */
  effort = 0;
  /** Set by `repeat`, if it has found the letter to be steady. */
  outlook: Outlook | undefined = undefined;
  /** Looking for a jump costs as much as the residual is big, so it is done ever less often while none is found. */
  private nextLook = 0;
  private lookInterval = 1;

  constructor(
    formula: Node,
    limits: Required<Limits>,
    private readonly tickMs: number,
    coverage?: Coverage,
  ) {
    super(formula, limits, true, coverage, tickMs);
  }

  /** Whether a timeout, future or past, is running. */
  get awaitsTimeout(): boolean {
    const pending = obligationsIn(this.residual!, () => true);
    return this.predicates.steadiness.through < UNBOUNDED || pending.some(({ deadline }) => deadline < UNBOUNDED);
  }

  /**
   * Reads a letter at the next tick and, if it can jump, at more of the `most` ticks that have it.
   * The formula must not be solved yet. `consumed` tells how far it got.
   */
  repeat(letter: unknown, most: number, wantsOutlook = most >= SHORTEST_JUMP): void {
    const { progression, predicates, residual: before } = this;
    if (letter !== predicates.at.letter) {
      this.nextLook = 0;
      this.lookInterval = 1;
    }
    this.outlook = undefined;
    const begun = before && wantsOutlook && this.consumed >= this.nextLook ? [] : undefined;
    progression.begun = begun;
    const solved = this.step(letter);
    progression.begun = undefined;
    if (solved || begun === undefined) return;

    if (before === this.outcome && this.jumpWithoutLanding(letter, most - 1, begun)) return;
    if (before !== this.outcome && addsNothing(before!, this.residual!)) this.outcome = before;
    const drift = driftOf(before!, this.residual!);
    const jumped = drift !== undefined && this.jump(letter, most - 1, drift, begun);
    this.lookInterval = jumped ? 1 : 2 * this.lookInterval;
    this.nextLook = this.consumed + (this.lookInterval >> 2);
  }

  /** Takes the last letter, which must be steady, to repeat for ever, and tells whether the formula then holds. */
  endInRepeats(): boolean {
    const holds = (part: Residual): boolean => holdsIf(part, obligation => this.progression.holdsForEver(obligation));
    const residual = this.residual!;
    if (holds(residual)) {
      this.ending = { level: TRUE, unfinished: [] };
      return true;
    }
    // Whatever else is false would fail in its time, and be replaced.
    const failing = obligationsIn(residual, part => !holds(part));
    const unmet = failing.filter(
      ({ node, negated, deadline }) => deadline === UNBOUNDED && needsOneInstant(node, negated),
    );
    this.ending = { level: FALSE, unfinished: unmet.length > 0 ? unmet : failing };
    return false;
  }

  /** Does so if the last letter's answers will stand, even though the residual still changes, and no deadline fails. */
  tryToEndInRepeats(): boolean {
    const { steadiness } = this.predicates;
    this.endInRepeats();
    const isKnown = steadiness.through === UNBOUNDED && !steadiness.unpredictable;
    if (!isKnown || this.unfinished.some(({ deadline }) => deadline < UNBOUNDED)) this.ending = undefined;
    return this.ending !== undefined;
  }

  private step(letter: unknown): boolean {
    const { steadiness, past } = this.predicates;
    const { gathered } = past;
    steadiness.reset();
    const solved = this.read(letter, this.consumed * this.tickMs);
    this.effort += 1 + floor(((this.residual?.awake ?? 0) + past.gathered - gathered) / PARTS_PER_LETTER);
    return solved;
  }

  /** Where the letter has left no trace, nothing drifts and no evaluation has to be renewed, so there is no landing to read. */
  private jumpWithoutLanding(letter: unknown, most: number, begun: readonly Obligation[]): boolean {
    const { predicates, progression, tickMs } = this;
    const residual = this.residual!;
    const parts = residual.form === 'junction' ? residual.items : [residual];
    const { through, unpredictable } = predicates.steadiness;
    if (unpredictable || progression.pendingPremises.length > 0) return false;
    // A past operator has to read the landing, unless only rules are left, and none of them can start it.
    const { hasPast, hasBinder } = this.formula;
    if (hasPast && hasBinder) return false;
    const takesAnyPart = begun.length === 0 && !hasPast;
    let due = through;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (isOfRule(part)) continue;
      if (!takesAnyPart || part.form !== 'obligation') return false;
      due = min(due, deadlineTickOf(part, tickMs));
    }
    const now = predicates.at.index;
    const index = now + min(most, floor(due - now) - MARGIN);
    if (!(index > now && isSafeInteger(index))) return false;
    predicates.at = { index, time: index * tickMs, letter };
    for (const part of parts) if (isOfRule(part)) part.start.skipTo(predicates.at);
    this.outlook = { due, unpredictable };
    return true;
  }

  private jump(letter: unknown, most: number, drift: Drift, begun: readonly Obligation[]): boolean {
    const { predicates, tickMs } = this;
    const now = predicates.at.index;
    const { through, unpredictable } = predicates.steadiness;
    const tickOf = (obligation: Obligation): number => deadlineTickOf(obligation, tickMs);
    // The present moves on, and so do the deadlines that each letter sets. None may overtake one that stays.
    const moving = [now];
    const move = (obligation: Obligation): unknown =>
      obligation.deadline < UNBOUNDED && moving.push(tickOf(obligation));
    begun.forEach(move);
    drift.moving.forEach(move);
    if (moving.length > 1) moving.sort((a, b) => a - b);
    let due = through;
    let room = through - now;
    for (const obligation of drift.staying) {
      const deadline = tickOf(obligation);
      if (deadline === UNBOUNDED) continue;
      due = min(due, deadline);
      const nearest = max(
        0,
        lastAtMost(deadline, 0, moving.length - 1, position => moving[position]),
      );
      room = min(room, deadline - moving[nearest]);
    }
    this.outlook = { due, unpredictable };

    const asked = this.progression.pendingPremises.length > 0 ? ceil(moving[moving.length - 1] - now) + 1 : 0;
    const landing = 1 + predicates.past.lag + max(now + 1 - drift.origin, min(asked, LONGEST_PREMISE));
    const skipped = min(most, floor(room) - MARGIN) - landing;
    if (unpredictable || !(skipped > 0 && isSafeInteger(now + skipped + landing))) return false;
    this.outcome = drifted(this.residual!, drift, skipped, tickMs);
    predicates.at = { index: now + skipped, time: (now + skipped) * tickMs, letter };
    for (let left = landing; left > 0 && !this.step(letter);) left--;
    return true;
  }
}
