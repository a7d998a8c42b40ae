import { loadedZones, type ZoneTask } from '../virtual-time/async-context.js';
import { current, replacing, type Callback, type Patch } from './patch.js';
import type { Timer } from '../virtual-time/timer-queue.js';

// zone.js has a Promise of its own, whose rejections neither Node nor a page hears of. It throws each unhandled one
// inside `runGuarded`, where Angular's zone swallows it and the root zone logs it.

interface ZoneClass {
  prototype: object;
  __symbol__?(name: string): string;
}

/** The rejections that will fail their case, unless they are handled first. */
const pendingFailures = new WeakMap<object, { rejection: unknown; timer: Timer }[]>();

/** A native `await` takes a promise only after zone.js has given it up, so the verdict waits for a timer. */
function scheduleFailure(rejection: unknown): void {
  const { clock, listener } = current.clockOwner!;
  const timer = clock.setFakeTimer(() => listener.fail('A promise was rejected and nothing handled it', rejection), 0);
  if (!pendingFailures.has(clock)) pendingFailures.set(clock, []);
  pendingFailures.get(clock)!.push({ rejection, timer });
}

function cancelFailure(rejection: unknown): void {
  const all = (current.clockOwner && pendingFailures.get(current.clockOwner.clock)) ?? [];
  const index = all.findIndex(each => Object.is(each.rejection, rejection));
  if (index >= 0) all.splice(index, 1)[0].timer.cancel();
}

const runGuarded = replacing(
  real =>
    function (work, ...rest) {
      // `wrap` and Angular pass more arguments.
      if (!current.clockOwner || rest.length > 0) return real.call(this, work, ...rest);
      return real.call(this, () => {
        try {
          return (work as Callback)();
        } catch (thrown) {
          const isWrapped = thrown instanceof Error && 'rejection' in thrown && 'promise' in thrown;
          return scheduleFailure(isWrapped ? thrown.rejection : thrown);
        }
      });
    },
);

/** A zone may swallow what a callback throws, so the case is told first. */
const reporting = (work: Callback): Callback =>
  function (...parameters) {
    try {
      return work.apply(this, parameters);
    } catch (error) {
      current.clockOwner?.listener.fail('A callback of the subject threw', error);
      throw error;
    }
  };

const runTask = replacing(
  real =>
    function (given, ...rest) {
      const task = given as ZoneTask;
      const { callback } = task;
      task.callback = reporting(callback);
      try {
        return real.call(this, task, ...rest);
      } finally {
        task.callback = callback;
      }
    },
);

const wrap = replacing(
  real =>
    function (work, ...rest) {
      return real.call(this, typeof work === 'function' ? reporting(work as Callback) : work, ...rest);
    },
);

/** Patches through which the exceptions and unhandled rejections of zone.js, if it is loaded, reach the case. */
export function zonePatches(): Patch[] {
  const zones = loadedZones() as (ZoneClass & Record<string, unknown>) | undefined;
  const key = zones?.__symbol__?.('rejectionHandledHandler');
  if (zones === undefined || key === undefined) return [];
  const earlier = zones[key] as Callback | undefined;
  const onHandled = (event: { rejection: unknown }): unknown => {
    cancelFailure(event.rejection);
    return earlier?.(event);
  };
  const patches = runGuarded(zones.prototype, 'runGuarded');
  // In a case inside a case, both are there already.
  return patches.length === 0
    ? []
    : [...patches, ...runTask(zones.prototype, 'runTask'), ...wrap(zones.prototype, 'wrap'), [zones, key, onHandled]];
}
