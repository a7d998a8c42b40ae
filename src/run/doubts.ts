import type { RealUse } from '../clock/overseer.js';
import type { Timer } from '../clock/timer-queue.js';
import { here, isToolAt } from '../values/call-site.js';
import { duration } from '../values/duration.js';
import { warning, type Warning } from '../values/warnings.js';

const VIRTUAL_GLOBALS = 'Use explore, or pass { virtualGlobals: true } after the subject.';
/** Node tells of work that it does at once, too. */
const SYNCHRONOUS = /([a-z]Sync|\bsync[A-Z])\w* (\[as \w+\] )?\(node:/;
/** A test runner's own calls are passed over, but finding that out is slow. */
const MOST_LOOKS = 20;

/** What is wrong with a delay of 2³¹ ms or more, and its cure. */
export function overflowOf(ms: number): [cause: string, cure: string] {
  return [
    `Real runtimes fire a delay of ${duration(ms)} at once, since it is over 24.8 days.`,
    'Chain shorter timers, or use NEVER.',
  ];
}

/** The reasons to distrust one case, the first of each kind. Each is put into words only when it is asked for. */
export class Doubts {
  /** By their codes. */
  readonly found = new Map<string, () => Warning>();
  private looks = 0;
  private hasRealInterval = false;

  /** Notes a use of real time. */
  noteRealUse(use: RealUse, name: string): void {
    // A real timer that a stand-in has seen is not news to the hook that sees everything.
    if (this.found.has(`real-${use}`) || (use === 'work' && name.includes('timer') && this.found.has('real-timer')))
      return;
    if (this.looks++ >= MOST_LOOKS) return;
    const place = here();
    if (isToolAt(place) || (use === 'work' && SYNCHRONOUS.test(place.stack ?? ''))) return;
    const [cause, cure] =
      use === 'timer'
        ? [`The subject called the real ${name}, which a case does not wait for.`, VIRTUAL_GLOBALS]
        : use === 'clock'
          ? [`The subject read the real ${name}, which ticks do not advance.`, VIRTUAL_GLOBALS]
          : [
              `The subject started ${name}, which a case does not wait for.`,
              'Replace it with a fake service, or look the timer function up when it is called.',
            ];
    this.hasRealInterval ||= name === 'setInterval';
    this.found.set(`real-${use}`, () => warning(`real-${use}`, cause, cure, place));
  }

  /** Takes back the uses of real time so far: they turned out to be part of an async set-up. */
  forgetRealUse(): void {
    for (const use of ['timer', 'clock', 'work'])
      if (use !== 'timer' || !this.hasRealInterval) this.found.delete(`real-${use}`);
  }

  /** Notes a timer that a real runtime would fire at once. */
  noteOverlongDelay(ms: number): void {
    if (this.found.has('long-delay')) return;
    const place = here();
    this.found.set('long-delay', () => warning('long-delay', ...overflowOf(ms), place));
  }

  /** Notes the subject's timers that are pending after its teardown. */
  noteLeftTimers(timers: readonly Timer[]): void {
    const left = timers.find(timer => !timer.awaited);
    if (left === undefined) return;
    const cause = `A timer of ${duration(left.delay)} was still pending after unsubscribing, and will never fire.`;
    const cure =
      'That jams a pipeline that outlives the case. Build it inside the subject, and end it with onTeardown.';
    this.found.set('leaked-timer', () => warning('leaked-timer', cause, cure));
  }
}
