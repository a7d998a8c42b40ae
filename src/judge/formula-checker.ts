import { UNBOUNDED } from '../host/fast-globals.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import { valueAtEndOfWatch, type EndValue, type WatchedTicks } from '../logic/evaluation/end-of-watch.js';
import { JumpingEvaluator } from '../logic/evaluation/optimisations/jump.js';
import type { Residual } from '../logic/evaluation/residual.js';
import { verdictOf } from '../logic/explanation/verdict-of.js';
import type { Verdict } from '../logic/explanation/verdict.js';
import type { Level, Node } from '../logic/syntax/formula.js';
import type { Settings } from '../run/options.js';
import type { CaseError } from '../run/state/case-errors.js';
import { noVerdict, type Judgement } from '../run/trace.js';
import type { Word } from '../run/word.js';

/** How many ticks before a deadline the evaluator must have caught up, which makes up for rounding. */
const MARGIN = 2;

/** Evaluates a formula on the letters of a case as they come, and anew if they had to be repaired. */
export class FormulaChecker {
  evaluator!: JumpingEvaluator;
  /** An exception from the formula's own code. */
  caseError: CaseError | undefined = undefined;
  private stretch = 0;
  /** An idle letter that can change nothing before a tick, so that reading it can wait. */
  private steady: { readonly letter: unknown; readonly until: number } | undefined = undefined;

  constructor(
    readonly formula: Node,
    readonly word: Word,
    readonly settings: Settings,
    private readonly coverage?: Coverage,
  ) {
    this.restart();
  }

  /** Whether further letters would make no difference. */
  get done(): boolean {
    return this.caseError !== undefined || this.evaluator.solved;
  }

  get effort(): number {
    return this.evaluator.effort;
  }

  get levelAtEnd(): Level {
    return this.evaluator.atEnd;
  }

  get residual(): Residual | undefined {
    return this.evaluator.residual;
  }

  /** Forgets what it has read. */
  restart(): void {
    this.evaluator = new JumpingEvaluator(this.formula, this.settings, this.settings.tickMs, this.coverage);
    this.caseError = undefined;
    this.stretch = 0;
    this.steady = undefined;
  }

  /** Reads all letters, and lets go of those after so many stretches. */
  forgetAfter(kept: number): void {
    this.catchUp();
    this.word.forgetAfter(kept);
    this.stretch = kept;
  }

  /** A predicate that reads the clock is as good as one that takes the time. */
  noteClockRead(): void {
    const { steadiness, at } = this.evaluator.predicates;
    steadiness.pin(at.index);
  }

  /** Reads the letters that it has not read yet, or as many as it can with some effort. */
  catchUp(mostEffort = UNBOUNDED): void {
    const { word, evaluator } = this;
    while (evaluator.consumed < word.length && !this.done && evaluator.effort < mostEffort) {
      while (word.endOf(this.stretch) <= evaluator.consumed) this.stretch++;
      this.read(word.letters[this.stretch], word.endOf(this.stretch) - evaluator.consumed);
    }
  }

  /** Adds an idle letter to the word: once, or up to `most` times if they can be jumped over. */
  extend(idleLetter: unknown, most: number): void {
    this.read(idleLetter, most);
    this.word.extendTo(this.evaluator.consumed, idleLetter);
  }

  /** As `extend`, but once the letter has shown itself steady, its ticks are read only when something else is. */
  extendLazily(idleLetter: unknown, most: number): void {
    const { word, steady, evaluator } = this;
    if (steady !== undefined && steady.letter === idleLetter && word.length + most <= steady.until)
      return word.extendTo(word.length + most, idleLetter);
    this.catchUp();
    if (this.done) return;
    evaluator.predicates.rememberAnswersTo(idleLetter);
    this.read(idleLetter, most, true);
    word.extendTo(evaluator.consumed, idleLetter);
    const { outlook } = evaluator;
    this.steady = outlook && !outlook.unpredictable ? { letter: idleLetter, until: outlook.due - MARGIN } : undefined;
    if (this.steady === undefined) evaluator.predicates.rememberAnswersTo(undefined);
  }

  /** The formula's value if a watch ends here; undefined if the formula is decided. */
  valueAt(watch: WatchedTicks): EndValue | undefined {
    this.catchUp();
    const { residual, consumed } = this.evaluator;
    return this.done ? undefined : valueAtEndOfWatch(residual!, watch, consumed, this.settings.tickMs);
  }

  /** The verdict if the word ends here. */
  judgement(cut: boolean): Judgement {
    const { evaluator, word, caseError } = this;
    if (caseError) return { word, caseError, cut: false, truth: undefined, verdict: noVerdict };
    evaluator.closePremises();
    let verdict: Verdict | undefined;
    const { truth, solved } = evaluator;
    const undecided = truth === 'inconclusive' ? evaluator.unfinished : undefined;
    return {
      word,
      caseError,
      cut: cut && !solved,
      truth,
      undecided,
      verdict: () => (verdict ??= verdictOf(evaluator)),
    };
  }

  /** Runs some of the formula's own code, whose exceptions are the test's fault. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      this.caseError = { what: 'The formula threw', error, tick: this.evaluator.consumed - 1, inTest: true };
      return undefined;
    }
  }

  private read(letter: unknown, most: number, wantsOutlook?: boolean): void {
    this.attempt(() => this.evaluator.repeat(letter, most, wantsOutlook));
  }
}

/** The judgement that a word satisfies its formula. */
export function satisfied(word: Word): Judgement {
  const verdict: Verdict = { value: 'true', consumed: word.length };
  return { word, caseError: undefined, cut: false, truth: 'true', verdict: () => verdict };
}
