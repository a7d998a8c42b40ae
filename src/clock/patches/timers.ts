import { builtin } from '../../host/platform.js';
import * as timers from '../virtual-time/global-timers.js';
import { replacing, type Callback, type Patch, type PatchMaker } from './patch.js';
import * as promises from '../virtual-time/timer-promises.js';
import { virtualised } from './virtual-function.js';

const SET = {
  setTimeout: virtualised(timers.setTimeout, 'timer', 'setTimeout'),
  setInterval: virtualised(timers.setInterval, 'timer', 'setInterval'),
  setImmediate: virtualised(timers.setImmediate, 'timer', 'setImmediate'),
  requestAnimationFrame: virtualised(timers.requestAnimationFrame, 'timer', 'requestAnimationFrame'),
  requestIdleCallback: virtualised(timers.requestIdleCallback, 'timer', 'requestIdleCallback'),
};
/** A page's timers are numbers. */
const SET_IN_PAGE = {
  ...SET,
  setTimeout: virtualised((...given) => Number(timers.setTimeout(...given)), 'timer', 'setTimeout'),
  setInterval: virtualised((...given) => Number(timers.setInterval(...given)), 'timer', 'setInterval'),
};
const CLEAR = ['clearTimeout', 'clearInterval', 'clearImmediate', 'cancelAnimationFrame', 'cancelIdleCallback'];
const PROMISES = {
  setTimeout: virtualised(promises.setTimeout, 'timer', 'setTimeout of timers/promises'),
  setInterval: virtualised(promises.setInterval, 'timer', 'setInterval of timers/promises'),
  setImmediate: virtualised(promises.setImmediate, 'timer', 'setImmediate of timers/promises'),
};
const clear = virtualised(timers.clear);
const SCHEDULER = {
  wait: virtualised(promises.schedulerWait, 'timer', 'scheduler of timers/promises'),
  yield: virtualised(promises.schedulerYield, 'timer', 'scheduler of timers/promises'),
};
const abortAfter = virtualised(timers.abortAfter, 'timer', 'AbortSignal.timeout');

// Jest's fake timers hold back microtasks too, until the test advances them; no case would.
const microtask = replacing(
  () =>
    (work, ...rest) =>
      void (async () => {
        await Promise.resolve();
        (work as Callback)(...rest);
      })(),
);

const host = globalThis as unknown as Record<string, Record<string, object | undefined> | undefined>;
const nodeTimers = builtin('node:timers');
const timerPromises = builtin('node:timers/promises');
// Vitest's jsdom has a page, and yet Node's timers.
const hasPageTimers =
  nodeTimers === undefined || ('document' in host && !(Symbol.for('nodejs.util.promisify.custom') in setTimeout));

function all(owner: object | undefined, makers: Record<string, PatchMaker>): Patch[] {
  const patches: Patch[] = [];
  for (const key in makers) for (const patch of makers[key](owner, key)) patches.push(patch);
  return patches;
}

/** Patches for all that waits for time to pass, outside RxJS. */
export function timerPatches(virtual: boolean): Patch[] {
  const { process, queueMicrotask } = host;
  const patches = [
    ...all(host, hasPageTimers ? SET_IN_PAGE : SET),
    ...abortAfter(host.AbortSignal, 'timeout'),
    ...(queueMicrotask && 'clock' in queueMicrotask ? microtask(host, 'queueMicrotask') : []),
    ...(process?.nextTick && 'clock' in process.nextTick ? microtask(process, 'nextTick') : []),
  ];
  if (!virtual) return patches;
  return [
    ...patches,
    ...CLEAR.flatMap(key => [...clear(host, key), ...clear(nodeTimers, key)]),
    ...all(nodeTimers, SET),
    ...all(timerPromises, PROMISES),
    ...all(timerPromises?.scheduler, SCHEDULER),
  ];
}
