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

/** Waits for an async set-up or teardown. Real work takes its real time; when there is none, virtual time moves on. */
export function* waitFor(promise: PromiseLike<unknown>, state: WaitNeeds, what: 'set-up' | 'teardown'): Steps<unknown> {
  const { clock, settings } = state;
  let settled: { value?: unknown; error?: unknown } | undefined;
  let wake = (): void => undefined;
  promise.then(
    value => ((settled = { value }), wake()),
    (error: unknown) => ((settled = { error }), wake()),
  );
  if (state.isSync) {
    const cure = 'It cannot be with promises: false, in a generator, or in the property() of explore.';
    throw misuse(new TypeError(`${settings.owner}: the ${what} is async. ${cure}`));
  }
  const pause = (): Promise<void> =>
    new Promise(resolve => {
      const cancel = macrotasks.after(PAUSE_MS, () => (state.realTime.notePause(PAUSE_MS), resolve()));
      wake = () => (cancel(), resolve());
    });
  yield;
  // Pauses are counted rather than timed, so that a set-up is not blamed for the time that it spends working.
  for (let waited = 0, timers = 0; settled === undefined;) {
    const isBusy = state.realTime.isPending ?? waited < UNSEEN_WORK_MS;
    if (clock.nextDue <= (isBusy ? clock.frame : Number.MAX_VALUE) && timers++ < MOST_TIMERS)
      yield state.ticks.runTimerAnyway();
    else if ((waited += PAUSE_MS) <= settings.setUpTimeoutMs && !state.cancellation?.cancelled) yield pause();
    else {
      const cure = `${CURES[what]}; for slow I/O, raise setUpTimeoutMs.`;
      throw misuse(
        new RangeError(
          `${settings.owner}: the ${what} did not end within ${duration(settings.setUpTimeoutMs)}. ${cure}`,
        ),
      );
    }
  }
  if ('error' in settled) throw settled.error;
  return settled.value;
}
