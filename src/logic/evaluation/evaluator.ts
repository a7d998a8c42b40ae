import { misuse, outOfRange } from '../../arguments/checks.js';
import { FALSE, Node, TRUE, flip, type Level, type Truth } from '../syntax/formula.js';
import type { Coverage } from './coverage.js';
import type { EndValue } from './end-of-watch.js';
import { TOTAL_PER_PILE, tooManyPending, type Limits } from './limits.js';
import { NodeEvaluation, type Instant } from './node-evaluation.js';
import { BEFORE_THE_WORD, type PredicateRunner } from './predicate-runner.js';
import { Progression } from './progression.js';
import { decidingAtEnd, type Obligation, type Outcome, type Residual } from './residual.js';
import type { TimeZero } from './rules/rule-runner.js';

const { isFinite } = Number;
const TRUTHS = ['false', 'inconclusive', 'true'] as const;
const MOST_PENDING_PREMISES = 1000;
const ROOT = new Node('and', {});

/** Folds the letters of one word into a residual formula. */
export class Evaluator {
  /** The parent of the formula's own evaluation. */
  readonly root = new NodeEvaluation(undefined, 0, ROOT, false, BEFORE_THE_WORD);
  readonly predicates: PredicateRunner;
  protected readonly progression: Progression;
  /** Undefined until the first letter. */
  protected outcome: Outcome | undefined;
  /** Set if the word does not simply stop after its last letter. */
  ending: EndValue | undefined = undefined;
  private readonly looksBack: boolean;
  /** The most obligations that one letter has added: a wide formula or a big batch is not a pile-up. */
  private largestGrowth = 0;

  constructor(
    protected readonly formula: Node,
    private readonly limits: Required<Limits>,
    /** Whether the times are real or virtual milliseconds, rather than positions. */
    readonly timed: boolean,
    coverage?: Coverage,
    tickMs?: number,
    timeZero: TimeZero = () => 0,
  ) {
    const setting = {
      history: limits.history,
      mostPending: limits.maxPending * TOTAL_PER_PILE,
      timesRepeat: timed && tickMs === undefined,
    };
    this.progression = new Progression(formula, setting, coverage, tickMs, timeZero);
    this.predicates = this.progression.predicates;
    this.looksBack = formula.hasPast || formula.hasBinder;
    this.outcome = formula.kind === 'solved' ? formula.atEnd === TRUE : undefined;
  }

  /** Whether no further letter can change the verdict. */
  get solved(): boolean {
    return typeof this.outcome === 'boolean';
  }

  /** The first few formulas that a `perKey` has started. */
  get formulasOfKeys(): readonly Node[] {
    return this.progression.formulasOfKeys;
  }

  /** How many letters were read. */
  get consumed(): number {
    return this.predicates.at.index + 1;
  }

  /** The obligations that give the formula its value if the word ends now, oldest first. */
  get unfinished(): readonly Obligation[] {
    return this.ending?.unfinished ?? (this.residual ? decidingAtEnd(this.residual) : []);
  }

  /** The value of the formula if the word ends now. */
  get atEnd(): Level {
    if (this.ending) return this.ending.level;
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
    const { progression, predicates } = this;
    const last = predicates.at;
    this.ending = undefined;
    if (!isFinite(time) || (time < last.time && last.index >= 0)) rejectTime(last, time);
    const at = (predicates.at = { index: last.index + 1, time, letter });
    if (this.looksBack) {
      predicates.past.advance(at);
      progression.rules.advance(at);
    }
    if (progression.pendingPremises.length > 0) this.followPremises();
    const before = this.outcome as Residual | undefined;
    const after = before === undefined ? progression.start(this.formula, this.root) : progression.progress(before);
    this.outcome = after;
    if (typeof after === 'boolean') return true;
    if (after !== before) this.checkSize(after, before?.awake ?? 0);
    return false;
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
