import type { Coverage } from '../logic/coverage.js';
import { Evaluator } from '../logic/evaluator.js';
import { TRUE, type Node } from '../logic/formula.js';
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
    private readonly letters: unknown[],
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

  /** Adds quiet letters for as long as the policy wants them. Nothing may be left to happen in the subject. */
  readSilence(idleLetter: unknown, quietTicks: QuietTicks): void {
    while (!this.done && quietTicks.allows(this.letters.length, true, this.evaluator)) this.add(idleLetter);
  }

  /**
   * The verdict, now that the subject has nothing more to say. A subject that falls silent just as it meets a
   * deadline, like a heartbeat that dies, has not yet been set the next one. So if silence would set a deadline
   * and miss it, the verdict is false.
   */
  conclude(idleLetter: unknown, inputTicks: number): Pick<Trace, 'truth' | 'verdict'> {
    const { evaluator, letters, settings } = this;
    evaluator.closePremises();
    const mayFallSilent = idleLetter !== undefined && settings.quietTicks === 'auto' && this.formula.hasDeadline;
    if (mayFallSilent && !this.done && evaluator.atEnd === TRUE) {
      const passed = evaluator.verdict();
      this.add(idleLetter);
      if (evaluator.truth === 'inconclusive') this.readSilence(idleLetter, new QuietTicks(settings, inputTicks, 0));
      const missed =
        letters.length > passed.consumed + 1 && !this.mishap && evaluator.solved && evaluator.truth === 'false';
      if (!missed) {
        letters.length = passed.consumed;
        return { truth: 'true', verdict: () => passed };
      }
    }
    let verdict: Verdict | undefined;
    return { truth: evaluator.truth, verdict: () => (verdict ??= evaluator.verdict()) };
  }

  private add(letter: unknown): void {
    this.letters.push(letter);
    this.catchUp();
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
  if (idleLetter !== undefined) judge.readSilence(idleLetter, quietTicks);
  if (judge.mishap) throw judge.mishap.error;
  const cut = (trace.cut || quietTicks.cut) && !judge.done;
  return { ...trace, letters, cut, ...judge.conclude(idleLetter, trace.inputTicks) };
}
