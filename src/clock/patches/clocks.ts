import { floor } from '../../host/fast-globals.js';
import { builtin } from '../../host/platform.js';
import { current, getterOf, prototypeOf, replacing, type Callback, type Patch } from './patch.js';
import type { VirtualClock } from '../virtual-time/virtual-clock.js';
import { noted } from './real-work-apis.js';
import { clockFor, virtualised, type Virtual } from './virtual-function.js';

const dateOf = (clock: VirtualClock): number => floor(clock.now());

/** Arguments whose first is a date: the virtual one, if they leave it to be the present. */
function withDate(name: string, parameters: unknown[], isLeftOut = parameters[0] === undefined): unknown[] {
  const clock = isLeftOut ? clockFor('clock', name) : undefined;
  return clock ? [dateOf(clock)] : parameters;
}

const date = replacing(
  real =>
    new Proxy(real, {
      apply: () => String(Reflect.construct(real, withDate('Date()', []))),
      construct: (_real, parameters: unknown[], subclass) =>
        Reflect.construct(real, withDate('new Date()', parameters, parameters.length === 0), subclass) as object,
    }),
);

const formatting = (real: Callback): Callback =>
  function (...parameters) {
    return real.apply(this, withDate('date of Intl.DateTimeFormat', parameters));
  };
const formatToParts = replacing(formatting);
const formatGetter = replacing(
  real =>
    function () {
      return formatting(real.call(this) as Callback);
    },
);

const hrtime: Virtual = (clock, [since]) => {
  const [seconds, nanoseconds] = (since as number[] | undefined) ?? [0, 0];
  const passed = Math.round(clock.readElapsed() * 1e6) - seconds * 1e9 - nanoseconds;
  return [Math.floor(passed / 1e9), passed % 1e9];
};

const dateNow = virtualised(dateOf, 'clock', 'Date.now');
const performanceNow = virtualised(clock => clock.readElapsed(), 'clock', 'performance.now');
const timeOrigin = virtualised(clock => clock.epoch, 'clock', 'performance.timeOrigin');
const uptime = virtualised(clock => clock.readElapsed() / 1000, 'clock', 'process.uptime');
const processTime = virtualised(hrtime, 'clock', 'process.hrtime');
const processTimeBig = virtualised(
  clock => BigInt(Math.round(clock.readElapsed() * 1e6)),
  'clock',
  'process.hrtime.bigint',
);

const systemUptime = noted('other clock', 'os.uptime');

const file = replacing(
  real =>
    new Proxy(real, {
      construct(_real, parameters: unknown[], subclass): object {
        const owner = current.clockOwner;
        const [bits, name, options] = parameters as [unknown, unknown, FilePropertyBag | undefined];
        const isDated = !owner?.virtualGlobals || parameters.length < 2 || options?.lastModified !== undefined;
        const given = isDated ? parameters : [bits, name, { ...options, lastModified: dateOf(owner.clock) }];
        return Reflect.construct(real, given, subclass) as object;
      },
    }),
);

const nodeOs = builtin('node:os');
const nodePerformance = builtin('node:perf_hooks')?.performance;
const host = globalThis as unknown as Record<string, Record<string, object | undefined> | undefined>;
const formats = Intl.DateTimeFormat.prototype;
const format = getterOf(formats, 'format');
const origin = getterOf(prototypeOf('Performance') ?? (Object.getPrototypeOf(performance) as object), 'timeOrigin');

/** Patches for the clocks that are seldom read, and slow to patch. */
export function rareClockPatches(): Patch[] {
  return [
    ...formatGetter(format, 'get'),
    ...formatToParts(formats, 'formatToParts'),
    ...timeOrigin(origin, 'get'),
    ...file(host, 'File'),
  ];
}

/** Patches for all else that tells the time, outside RxJS. */
export function clockPatches(): Patch[] {
  const { Date, performance, process } = host;
  return [
    ...dateNow(Date, 'now'),
    ...date(Date?.prototype, 'constructor'),
    ...date(host, 'Date'),
    ...performanceNow(performance, 'now'),
    // jsdom and fake timers have a `performance` of their own.
    ...(nodePerformance === (performance as unknown) ? [] : performanceNow(nodePerformance, 'now')),
    ...systemUptime(nodeOs, 'uptime'),
    ...uptime(process, 'uptime'),
    ...processTimeBig(process?.hrtime, 'bigint'),
    ...processTime(process, 'hrtime'),
  ];
}
