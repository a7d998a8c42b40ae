import { macrotasks } from '../clock/real-work/macrotasks.js';
import { hostProcess } from '../host/platform.js';

/** Taken early, since fake timers replace it. */
const { now } = Date;

/** The first line comes before jest's default time-out. */
const FIRST_AFTER_MS = 4000;
const THEN_EVERY_MS = 10_000;

/** Not through `console`: jest holds that back until the file is over, and some projects fail a test that uses it. */
function write(line: string): void {
  const { stderr } = hostProcess();
  if (stderr) stderr.write(`${line}\n`);
  else console.info(line);
}

/** Says on the terminal, now and then, what a check is doing that takes long. */
export class ProgressPrinter {
  private readonly began = now();
  private due = this.began + FIRST_AFTER_MS;
  private cancel: () => void;

  constructor(
    private readonly testName: string | undefined,
    private readonly activity: () => string,
  ) {
    this.cancel = this.wait();
  }

  /** Prints a line if one is due. Cases that do not wait for promises leave no room for a timer, so each calls this. */
  printIfDue(): void {
    const time = now();
    if (time < this.due) return;
    this.due = time + THEN_EVERY_MS;
    const test = this.testName === undefined ? '' : ` in ${JSON.stringify(this.testName)}`;
    write(`rxjs-ltl: after ${Math.round((time - this.began) / 1000)} s${test}, ${this.activity()}.`);
  }

  /** Ends the printing. */
  stop(): void {
    this.cancel();
  }

  private wait(): () => void {
    return macrotasks.after(this.due - now() + 1, () => {
      this.printIfDue();
      this.cancel = this.wait();
    });
  }
}
