import type { Coverage } from '../logic/coverage.js';
import { Evaluator } from '../logic/evaluator.js';
import type { Node } from '../logic/formula.js';
import type { Verdict } from '../logic/verdict.js';
import type { Settings } from './options.js';
import { QuietTicks } from './quiet-ticks.js';
import type { Mishap, Trace } from './trace.js';

/** Evaluates a formula on the letters of a case as they come, and anew if they had to be repaired. */
export class Judge {
  evaluator!: Evaluator;
  /** An exception from the formula's own code. */
  mishap: Mishap | undefined = undefined;
  private read = 0;

  constructor(
    private readonly formula: Node,
    private readonly letters: readonly unknown[],
    private readonly settings: Settings,
    private readonly coverage?: Coverage,
  ) {
    this.restart();
  }

  /** Whether further letters would make no difference. */
  get done(): boolean {
    return this.mishap !== undefined || this.evaluator.solved;
  }

  /** Forgets what it has read. */
  restart(): void {
    this.evaluator = new Evaluator(this.formula, this.settings, true, this.coverage);
    this.mishap = undefined;
    this.read = 0;
  }

  /** The verdict, now that no more letters will come. */
  conclude(): Pick<Trace, 'truth' | 'verdict'> {
    const { evaluator } = this;
    evaluator.closePremises();
    let verdict: Verdict | undefined;
    return { truth: evaluator.truth, verdict: () => (verdict ??= evaluator.verdict()) };
  }

  /** Reads the letters that it has not read yet. */
  catchUp(): void {
    const { letters, evaluator } = this;
    try {
      for (; this.read < letters.length && !this.done; this.read++)
        evaluator.read(letters[this.read], this.read * this.settings.tickMs);
    } catch (error) {
      this.mishap = { what: 'The formula threw', error, tick: this.read, inTest: true };
    }
  }
}

/** Evaluates a formula on a finished run, adding the quiet ticks that it would have got had it been there. */
export function judgeTrace(trace: Trace, formula: Node): Trace {
  const { settings, idleLetter } = trace;
  const letters = [...trace.letters];
  const judge = new Judge(formula, letters, settings);
  const quietTicks = new QuietTicks(settings, trace.inputTicks, 0);
  judge.catchUp();
  while (idleLetter !== undefined && !judge.done && quietTicks.allows(letters.length, true, judge.evaluator)) {
    letters.push(idleLetter);
    judge.catchUp();
  }
  if (judge.mishap) throw judge.mishap.error;
  return { ...trace, letters, ...judge.conclude(), cut: (trace.cut || quietTicks.cut) && !judge.done };
}
