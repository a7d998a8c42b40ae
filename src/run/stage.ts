import { VirtualClock } from '../clock/virtual-clock.js';
import type { RunningCase } from '../values/ambient.js';
import { isMisuse } from '../values/checks.js';
import { plural } from '../values/print.js';
import { Ledger } from '../guard/ledger.js';
import type { Settings } from './options.js';
import type { Mishap } from './trace.js';

const STEPS = 100_000;
/** How many steps, and busy ticks, each input record adds to the default bounds. */
export const ALLOWANCE_PER_RECORD = 10;
/** How many emissions are allowed for each timer, since emissions are cheap and come in bulk. */
const EMISSIONS_PER_STEP = 10;

/** What the inputs, services and outputs of one case share. */
export class Stage implements RunningCase {
  readonly clock: VirtualClock;
  readonly ledger = new Ledger();
  tick = 0;
  inputRecords = 0;
  scriptedCalls = 0;
  /** The first thing that went wrong. A mistake in the test itself takes the place of any other. */
  mishap: Mishap | undefined = undefined;
  /** Whether a tick has used up its steps. */
  looping = false;
  private spent = 0;

  constructor(readonly settings: Settings) {
    this.clock = new VirtualClock(settings.epoch, this);
  }

  /** Notes a timer that a real runtime would fire at once. */
  noteOverlongDelay(ms: number): void {
    if (this.settings.longDelays !== 'fail') return;
    const problem = `Real runtimes fire a delay of ${ms} ms at once, since it is over 2,147,483,647 ms (24.8 days).`;
    this.fail(
      'The subject set a timer that overflows',
      new RangeError(`${problem} Chain shorter timers, or use NEVER.`),
    );
  }

  /** Moves the clock to the start of a tick. */
  beginTick(tick: number): void {
    this.tick = tick;
    this.clock.frame = tick * this.settings.tickMs;
    this.spent = 0;
  }

  /** Fails the case. */
  fail(what: string, error: unknown, inTest = isMisuse(error)): void {
    if (this.mishap === undefined || (inTest && !this.mishap.inTest))
      this.mishap = { what, error, tick: this.tick, inTest };
  }

  abort(error: Error): void {
    this.fail('The test is faulty', error);
  }

  /** Counts one piece of work, and tells whether the tick may go on. */
  spend(on: 'timers' | 'subscriptions' | 'emissions'): boolean {
    const steps = this.settings.maxSteps ?? STEPS + ALLOWANCE_PER_RECORD * this.inputRecords;
    this.spent += on === 'emissions' ? 1 : EMISSIONS_PER_STEP;
    if (this.spent <= steps * EMISSIONS_PER_STEP) return true;
    this.looping = true;
    const problem = `One tick took more than ${plural(steps, 'step')}, lately ${on}: this looks like a zero-delay loop.`;
    const cure = 'Look for interval(0), or repeat, retry or expand without a delay; or raise the maxSteps option.';
    this.fail('The subject did not come to rest', new RangeError(`${problem} ${cure}`));
    return false;
  }
}
