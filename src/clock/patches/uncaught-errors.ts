import { Subscriber, queueScheduler } from 'rxjs';
import { realProcess } from '../../host/platform.js';
import type { ClockListener } from '../virtual-time/clock-listener.js';
import { macrotasks } from '../real-work/macrotasks.js';
import { current, replacing, type Patch } from './patch.js';

const UNCAUGHT: Record<string, string | undefined> = {
  unhandledRejection: 'A promise was rejected and nothing handled it',
  uncaughtException: 'An exception was not caught',
};

/** Whether an error is the overflow of the call stack. */
export function isStackOverflow(error: unknown): boolean {
  const message = (error as Error | null | undefined)?.message;
  return (
    message === 'Maximum call stack size exceeded' ||
    message === 'too much recursion' ||
    message === 'Maximum call stack size exceeded.'
  );
}

// Node tells of them between two macrotasks, and so while the case that caused them has the clock.
const emit = replacing(
  real =>
    function (event, ...rest) {
      const what = typeof event === 'string' && Object.hasOwn(UNCAUGHT, event) ? UNCAUGHT[event] : undefined;
      if (!current.clockOwner || (what === undefined && event !== 'rejectionHandled'))
        return real.call(this, event, ...rest);
      if (what) current.clockOwner.listener.fail(what, rest[0]);
      return true;
    },
);

// With the stack full, RxJS often loses the error on its way to the subscriber.
const subscriberError = replacing(
  real =>
    function (error) {
      if (isStackOverflow(error)) current.clockOwner?.listener.fail('The stack overflowed', error);
      return real.call(this, error);
    },
);

// Every QueueScheduler runs its actions at once, so a loop through one never passes the clock.
const queueAction = (queueScheduler as unknown as { schedulerActionCtor: { prototype: object } }).schedulerActionCtor
  .prototype;
const execute = replacing(
  real =>
    function (state, delay) {
      return current.clockOwner?.listener.spend('queued actions') === false ? undefined : real.call(this, state, delay);
    },
);

/** Patches through which errors and loops reach the case that would otherwise pass it by. */
export function uncaughtErrorPatches(): Patch[] {
  return [
    ...emit(realProcess, 'emit'),
    ...subscriberError(Subscriber.prototype, 'error'),
    ...execute(queueAction, 'execute'),
  ];
}

const page = realProcess === undefined && 'addEventListener' in globalThis ? globalThis : undefined;
/** A page whose scripts come from another origin is never told. */
let pageIsTold = true;
const LONGEST_SILENCE_MS = 200;

/**
 * A `toggle` event waits in the same queue of tasks as the news of rejections. That news is queued only when the
 * running task ends, so it takes two such events to get behind it.
 */
function afterDomTask(callback: () => void): void {
  const details = document.createElement('details');
  details.ontoggle = callback;
  details.open = true;
}

/**
 * A browser tells of unhandled rejections in a later task. This listens until the function that it returns has been
 * awaited, which takes until all earlier ones have been told of. A worker learns that by rejecting a promise of its
 * own. A page must not: a test runner that listened first, such as Jasmine, would fail the test for it.
 */
export function listenInBrowser(listener: ClockListener): (() => Promise<void>) | undefined {
  if (page === undefined || !pageIsTold) return undefined;
  const marker = new Error('rxjs-ltl waits for earlier rejections');
  let told = (): void => undefined;
  const onRejection = (event: PromiseRejectionEvent): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (event.reason === marker) told();
    else listener.fail(UNCAUGHT.unhandledRejection!, event.reason);
  };
  page.addEventListener('unhandledrejection', onRejection, true);
  return () =>
    new Promise<void>(resolve => {
      const cancel = macrotasks.after(LONGEST_SILENCE_MS, () => {
        pageIsTold = false;
        resolve();
      });
      told = () => {
        cancel();
        resolve();
      };
      if ('document' in page) return afterDomTask(() => afterDomTask(told));
      // An async function, since zone.js replaces the global Promise.
      // eslint-disable-next-line @typescript-eslint/require-await
      void (async () => {
        throw marker;
      })();
    }).then(() => page.removeEventListener('unhandledrejection', onRejection, true));
}
