import { misuse } from '../arguments/checks.js';
import type { Steps } from '../clock/real-work/step-loop.js';
import { macrotasks } from '../clock/real-work/macrotasks.js';
import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import type { Cancellation } from '../host/cancellation.js';
import { duration } from '../printing/duration.js';
import type { Settings } from './options.js';
import type { RealTimeUse } from './state/real-time-use.js';
import type { TickRunner } from './state/tick-runner.js';

/** What a wait may touch of its case. */
export interface WaitNeeds {
  readonly settings: Settings;
  readonly clock: VirtualClock;
  readonly ticks: TickRunner;
  readonly realTime: RealTimeUse;
  /** Whether the case is run without waiting for promises. */
  readonly isSync: boolean;
  readonly cancellation: Cancellation | undefined;
}

const PAUSE_MS = 5;
/** Where real work cannot be seen, it is given this long before virtual time moves. */
const UNSEEN_WORK_MS = 50;
/** A wait that outlasts this many timers is not for one of them. */
const MOST_TIMERS = 1000;

const CURES = {
  'set-up': 'Inputs are sent only after the set-up, so do not await them',
  teardown: 'By then the outputs are unsubscribed from, so look in onTeardown for a promise that never settles',
};

function tooSlow({ owner, setUpTimeoutMs }: Settings, what: keyof typeof CURES, options?: ErrorOptions): Error {
  const cure = `${CURES[what]}; for slow I/O, raise setUpTimeoutMs.`;
  return misuse(
    new RangeError(`${owner}: the ${what} did not end within ${duration(setUpTimeoutMs)}. ${cure}`, options),
  );
}

/**
 * Waits for an async set-up or teardown. While real I/O may be under way, nobody can tell a sleep from a time-out on
 * that I/O, so timers take their real time, up to the limit. Otherwise they fire at once.
 */
export function* waitFor(promise: PromiseLike<unknown>, state: WaitNeeds, what: 'set-up' | 'teardown'): Steps<unknown> {
  const { clock, settings } = state;
  let settled: { value?: unknown; error?: unknown } | undefined;
  let wake = (): void => undefined;
  const settle = (outcome: typeof settled): void => {
    settled = outcome;
    wake();
  };
  promise.then(
    value => settle({ value }),
    (error: unknown) => settle({ error }),
  );
  if (state.isSync) {
    const cure = 'It cannot be with promises: false, in a generator, or in the property() of explore.';
    throw misuse(new TypeError(`${settings.owner}: the ${what} is async. ${cure}`));
  }
  const pause = (): Promise<void> =>
    new Promise(resolve => {
      const cancel = macrotasks.after(PAUSE_MS, () => {
        state.realTime.notePause(PAUSE_MS);
        resolve();
      });
      wake = () => {
        cancel();
        resolve();
      };
    });
  yield;
  // Pauses are counted rather than timed, so that a set-up is not blamed for the time that it spends working.
  let waited = 0;
  let firingsAtOnce = 0;
  let isOverdue = false;
  // The next timer's real time counts from the last one that was set or fired, so none is early.
  let waitedForTimer = 0;
  let { timersMade } = clock;
  while (settled === undefined) {
    if (timersMade !== clock.timersMade) waitedForTimer = 0;
    timersMade = clock.timersMade;
    const { hasTimer, hasIo } = state.realTime;
    const standsStill = hasTimer || (hasIo === undefined && waited < UNSEEN_WORK_MS);
    const latestDue = clock.frame + (standsStill ? 0 : hasIo && !isOverdue ? waitedForTimer : Number.MAX_VALUE);
    if (clock.nextDue <= latestDue && firingsAtOnce < MOST_TIMERS) {
      if (waitedForTimer === 0) firingsAtOnce++;
      waitedForTimer = 0;
      yield state.ticks.runTimerAnyway();
    } else if (isOverdue || state.cancellation?.cancelled) throw tooSlow(settings, what);
    else if (waited + PAUSE_MS > settings.setUpTimeoutMs) isOverdue = true;
    else {
      waited += PAUSE_MS;
      waitedForTimer += PAUSE_MS;
      yield pause();
    }
  }
  // It may be a time-out of its own that we have fired early.
  if ('error' in settled) throw isOverdue ? tooSlow(settings, what, { cause: settled.error }) : settled.error;
  return settled.value;
}
