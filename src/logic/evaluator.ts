import { misuse, outOfRange } from '../values/checks.js';
import { causeOf, momentOf } from './cause.js';
import type { Coverage } from './coverage.js';
import { FALSE, Node, TRUE, flip, type Level, type Truth } from './formula.js';
import { TOTAL_PER_PILE, tooManyPending, type Limits } from './limits.js';
import { Progression } from './progression.js';
import { decidingAtEnd, type Outcome, type Residual } from './residual.js';
import { strays } from './strays.js';
import { Trail, blame, type Instant } from './trail.js';
import type { Verdict } from './verdict.js';

const { isFinite } = Number;
const TRUTHS = ['false', 'inconclusive', 'true'] as const;
const MOST_PENDING_PREMISES = 1000;
const BEFORE_THE_WORD: Instant = { index: -1, time: 0, letter: undefined };
const ROOT = new Node('and', {});

/** Folds the letters of one word into a residual formula. */
export class Evaluator {
  private readonly progression: Progression;
  /** The parent of the formula's own trail. */
  private readonly root = new Trail(undefined, 0, ROOT, false, BEFORE_THE_WORD);
  private readonly looksBack: boolean;
  /** Undefined until the first letter. */
  private outcome: Outcome | undefined;
  /** The most obligations that one letter has added: a wide formula or a big batch is not a pile-up. */
  private largestGrowth = 0;

  constructor(
    private readonly formula: Node,
    private readonly limits: Required<Limits>,
    /** Whether the times are real or virtual milliseconds, rather than positions. */
    private readonly timed: boolean,
    coverage?: Coverage,
  ) {
    this.progression = new Progression(formula, limits.history, limits.maxPending * TOTAL_PER_PILE, coverage);
    this.progression.at = BEFORE_THE_WORD;
    this.looksBack = formula.hasPast || formula.hasBinder;
    this.outcome = formula.kind === 'solved' ? formula.atEnd === TRUE : undefined;
  }

  /** Whether no further letter can change the verdict. */
  get solved(): boolean {
    return typeof this.outcome === 'boolean';
  }

  /** The value of the formula if the word ends now. */
  get atEnd(): Level {
    return typeof this.outcome === 'boolean' ? flip(TRUE, !this.outcome) : (this.outcome ?? this.formula).atEnd;
  }

  /** The same, by name. */
  get truth(): Truth {
    return TRUTHS[this.atEnd];
  }

  /** What is left to check, if letters were read and did not solve the formula. */
  get residual(): Residual | undefined {
    return typeof this.outcome === 'object' ? this.outcome : undefined;
  }

  /** Reads the next letter, and tells whether that solved the formula. It must not be solved yet. */
  read(letter: unknown, time: number): boolean {
    const { progression } = this;
    const last = progression.at;
    if (!isFinite(time) || (time < last.time && last.index >= 0)) rejectTime(last, time);
    const at = (progression.at = { index: last.index + 1, time, letter });
    if (this.looksBack) progression.past.advance(at);
    if (progression.pendingPremises.length > 0) this.followPremises();
    const before = this.outcome as Residual | undefined;
    const after = before === undefined ? progression.start(this.formula, this.root) : progression.progress(before);
    this.outcome = after;
    if (typeof after === 'boolean') return true;
    if (after !== before) this.checkSize(after, before?.awake ?? 0);
    return false;
  }

  /** The verdict if the word ends now. */
  verdict(): Verdict {
    const { outcome, atEnd, root, timed } = this;
    const last = this.progression.at;
    strays.built = false;
    const verdict = { value: this.truth, consumed: last.index + 1 };
    if (atEnd === TRUE || last === BEFORE_THE_WORD) return verdict;
    const unfinished = typeof outcome === 'object' ? decidingAtEnd(outcome).slice(0, 20) : [];
    // The oldest is blamed last, so that it is the one that the cause leads to.
    for (const { trail } of unfinished.reverse()) blame(trail);
    const cause = causeOf(root.blamed!, { timed, unfinished: new Set(unfinished.map(({ trail }) => trail)) });
    return { ...verdict, at: momentOf(last, timed), ended: !this.solved, cause };
  }

  /** Tells the coverage of the pending premises that hold now that the word has ended. */
  closePremises(): void {
    for (const { site, negation } of this.progression.pendingPremises) {
      if (negation.atEnd === FALSE) site.exercised = true;
    }
  }

  private followPremises(): void {
    const { progression } = this;
    for (const { site, negation } of progression.pendingPremises.splice(0).slice(0, MOST_PENDING_PREMISES)) {
      if (site.exercised) continue;
      const outcome = progression.progressAside(negation);
      if (outcome === false) site.exercised = true;
      else if (outcome !== true) progression.pendingPremises.push({ site, negation: outcome });
    }
  }

  private checkSize({ size, awake }: Residual, awakeBefore: number): void {
    const { maxPending } = this.limits;
    if (awake - awakeBefore > this.largestGrowth) this.largestGrowth = awake - awakeBefore;
    if (awake > maxPending + this.largestGrowth) throw tooManyPending(maxPending);
    if (size > maxPending * TOTAL_PER_PILE) throw tooManyPending(maxPending * TOTAL_PER_PILE);
  }
}

function rejectTime(last: Instant, time: number): never {
  const index = last.index + 1;
  if (!isFinite(time)) outOfRange(`The time of letter ${index}`, 'a finite number', time, 'Check the time option.');
  const problem = `Time went backwards at letter ${index}, from ${last.time} to ${time}.`;
  throw misuse(new RangeError(`${problem} Sort the letters by time, or correct the time option.`));
}
