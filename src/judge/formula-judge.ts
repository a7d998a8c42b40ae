import { isMisuse } from '../arguments/checks.js';
import type { Cancellation } from '../host/cancellation.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import { timeoutsIn } from '../logic/syntax/timeouts.js';
import type { Case } from '../run/case.js';
import { recorderFor, type CaseEnd, type CaseObserver } from '../run/observer.js';
import { runCase, runCaseSync } from '../run/run-case.js';
import { isSkip } from '../run/state/case-errors.js';
import { unjudged, type CaseRecord, type Judgement, type Trace } from '../run/trace.js';
import type { Subject } from '../run/wiring.js';
import { Word } from '../run/word.js';
import { finalVerdict } from './final-verdict.js';
import { FormulaChecker } from './formula-checker.js';
import type { Judge, Outcome } from './judge.js';
import { SituationWatcher, type Situations } from './situations.js';

/** A formula that jumps reads a few letters of each stretch. One that has read this many more does not. */
const STEPS_PER_STRETCH = 40;
const TELLING_STEPS = 500;

/** Evaluates a formula on a case while that runs. */
export class FormulaObserver extends FormulaChecker implements CaseObserver {
  /** It reads each letter when the formula does, so that its functions may look at the subject too. */
  watcher: SituationWatcher | undefined = undefined;
  private final: Judgement | undefined = undefined;

  override catchUp(mostEffort?: number): void {
    this.watcher?.catchUp(this.word);
    super.catchUp(mostEffort);
  }

  override restart(): void {
    this.watcher?.restart();
    super.restart();
  }

  finish(end: CaseEnd): void {
    this.final = finalVerdict(this, end);
  }

  /** The record of its case with the verdict. An error of the formula comes first, and then one of the subject. */
  traceOf(record: CaseRecord): Trace {
    const { formula } = this;
    const judgement = this.final ?? (this.caseError && this.judgement(false));
    if (isMisuse(judgement?.caseError?.error)) throw judgement.caseError.error;
    const trace = unjudged(record, formula);
    if (judgement && (judgement.caseError || !record.caseError)) return Object.assign(trace, judgement);
    return Object.assign(trace, { word: judgement?.word ?? record.word });
  }
}

const recorded = (tried: Case, record: CaseRecord): Outcome => ({ status: 'passed', tried, trace: unjudged(record) });

/** Holds one subject to a formula. */
export class FormulaJudge implements Judge {
  constructor(
    private readonly subject: Subject,
    private readonly formula: Node,
    private readonly failsIfInconclusive: boolean,
    private readonly situations?: Situations,
  ) {}

  durations(tickMs: number, pilot?: CaseRecord): number[] {
    const { formula } = this;
    const ofKeys = pilot && formula.hasBinder ? this.skim(pilot).evaluator.formulasOfKeys : [];
    // `{ ms: 999 }` is how a formula says "less than a second".
    const meant = (ms: number): number => (ms % 10 === 9 ? ms + 1 : ms);
    return [formula, ...ofKeys]
      .flatMap(timeoutsIn)
      .map(({ unit, amount }) => (unit === 'ms' ? Math.ceil(meant(amount) / tickMs) : amount));
  }

  async judge(tried: Case, cancellation: Cancellation, coverage?: Coverage): Promise<Outcome> {
    const observer = new FormulaObserver(this.formula, new Word(), tried.settings, coverage);
    if (this.situations && coverage && tried.origin)
      observer.watcher = new SituationWatcher(this.situations, coverage.splitTicks);
    const trace = observer.traceOf(await runCase(this.subject, tried, observer, cancellation));
    return { status: this.statusOf(trace), tried, trace, reached: observer.watcher?.reached() };
  }

  async record(tried: Case, cancellation: Cancellation): Promise<Outcome> {
    return recorded(tried, await runCase(this.subject, tried, recorderFor(tried), cancellation));
  }

  recordAtOnce(tried: Case): Outcome {
    return recorded(tried, runCaseSync(this.subject, tried, recorderFor(tried)));
  }

  mustStep(record: CaseRecord): boolean {
    const checker = this.skim(record);
    // A fault of the formula is for the real cases to report.
    return !checker.done && checker.evaluator.consumed < record.word.length;
  }

  /** Reads as much of a run as a formula that jumps would. */
  private skim({ word, settings }: CaseRecord): FormulaChecker {
    const checker = new FormulaChecker(this.formula, word, settings);
    checker.catchUp(STEPS_PER_STRETCH * word.starts.length + TELLING_STEPS);
    return checker;
  }

  private statusOf({ truth, caseError }: Trace): Outcome['status'] {
    if (isSkip(caseError?.error)) return 'skipped';
    const fails = truth === 'inconclusive' ? this.failsIfInconclusive : truth !== 'true';
    return fails ? 'failed' : 'passed';
  }
}
