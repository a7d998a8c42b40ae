import timers from 'node:timers/promises';
import * as fc from 'fast-check';
import * as rx from 'rxjs';

const TIMERS = ['timeout', 'interval', 'rx', 'sleep'];
const KINDS = [...TIMERS, 'immediate', 'promise', 'nextTick', 'cleared'];

/** Small trees of callbacks. Each starts its children in order. */
export const programs = fc.letrec(tie => ({
  steps: fc.array(tie('step'), { maxLength: 3, depthIdentifier: 'step' }),
  step: fc.record({
    kind: fc.constantFrom(...KINDS),
    ms: fc.constantFrom(0, 0, 1, 1.5, 2),
    children: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'step', withCrossShrink: true },
      fc.constant([]),
      tie('steps'),
      tie('steps'),
    ),
  }),
})).steps;

const START = {
  timeout: (work, ms) => setTimeout(work, ms),
  interval: (work, ms) => {
    const handle = setInterval(() => (clearInterval(handle), work()), ms);
  },
  rx: (work, ms) => void rx.timer(ms).subscribe(work),
  sleep: (work, ms) => void timers.setTimeout(ms).then(work),
  immediate: work => setImmediate(work),
  promise: work => void Promise.resolve().then(work),
  nextTick: work => process.nextTick(work),
  cleared: (work, ms) => clearTimeout(setTimeout(work, ms)),
};

/** Runs a program from inside a timer, and gives its callbacks in the order in which they ran. */
export function runProgram(steps) {
  return new Promise(resolve => {
    const log = [];
    let pending = 0;
    // `task` is the timer or the immediate in whose turn a callback was started.
    const start = ({ kind, ms, children }, id, task) => {
      const entry = { id, kind, ms: Math.trunc(ms), task, setAt: Date.now() };
      if (kind !== 'cleared') pending++;
      START[kind](() => {
        log.push(Object.assign(entry, { ranAt: Date.now() }));
        children.forEach((child, index) => start(child, `${id}.${index}`, isMicrotask(entry) ? task : entry));
        if (--pending === 0) resolve(log);
      }, ms);
    };
    start({ kind: 'timeout', ms: 1, children: steps }, '0', undefined);
  });
}

const isMicrotask = ({ kind }) => kind === 'promise' || kind === 'nextTick';
export const isTimer = ({ kind }) => TIMERS.includes(kind);

/** Whether Node fixes the order of two callbacks, whatever the speed of the machine.  */
function hasFixedOrder(a, b) {
  if (a.task !== b.task || a.task === undefined) return false;
  if (isMicrotask(a) || isMicrotask(b)) return true;
  if (isTimer(a) && isTimer(b)) return a.ms === b.ms;
  return a.kind === b.kind || isTimer(a.task);
}

/** The pairs of callbacks whose order Node fixes, each in the order in which they ran. */
export function fixedOrders(log) {
  return log
    .flatMap((a, at) => log.slice(at + 1).flatMap(b => (hasFixedOrder(a, b) ? [`${a.id} < ${b.id}`] : [])))
    .sort();
}

const fromCallbacks = start => new rx.Observable(subscriber => start(() => subscriber.next(0)));

/** Each emits after one period, and some after each further one. */
const SOURCES = {
  'rx.interval': ms => rx.interval(ms),
  'rx.timer': ms => rx.timer(ms),
  setInterval: ms => fromCallbacks(next => clearInterval.bind(null, setInterval(next, ms))),
  setTimeout: ms => fromCallbacks(next => clearTimeout.bind(null, setTimeout(next, ms))).pipe(rx.take(1)),
  refresh: ms =>
    fromCallbacks(next => {
      const timer = setTimeout(() => (timer.refresh(), next()), ms);
      return () => clearTimeout(timer);
    }),
  'promised timeout': ms => rx.defer(() => timers.setTimeout(ms, 0)),
  'promised interval': ms => rx.defer(() => timers.setInterval(ms, 0)),
  'scheduler.wait': ms => rx.defer(() => timers.scheduler.wait(ms)),
};

/** None reads the time, which on the host depends on the load. */
const OPERATORS = {
  timeout: ms => rx.timeout({ each: ms, with: () => rx.of('late') }),
  delay: ms => rx.delay(ms),
  throttleTime: ms => rx.throttleTime(ms),
  auditTime: ms => rx.auditTime(ms),
  sampleTime: ms => rx.sampleTime(ms),
  bufferTime: ms => rx.bufferTime(ms),
  promise: () => rx.mergeMap(async value => value),
  ...Object.fromEntries(
    ['switchMap', 'concatMap', 'exhaustMap'].map(name => [
      name,
      (ms, inner) =>
        rx[name](value =>
          inner(ms).pipe(
            rx.take(1),
            rx.map(() => value),
          ),
        ),
    ]),
  ),
};

const sources = fc.constantFrom(...Object.keys(SOURCES));

/**
 * Pipelines whose timers all have one duration, but for its fraction. Node keeps those in one queue, so their whole
 * order is the same on any machine.
 */
export const pipelines = fc.array(
  fc.record({
    source: sources,
    ms: fc.constantFrom(2, 2.7),
    steps: fc.array(fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), sources), { maxLength: 2 }),
  }),
  { minLength: 1, maxLength: 3 },
);

/** Gives all that the pipelines emit, when they are started in one callback. */
export function runPipelines(branches) {
  const observables = branches.map(({ source, ms, steps }, index) =>
    SOURCES[source](ms).pipe(
      rx.take(4),
      rx.map((_, count) => count),
      ...steps.map(([name, inner]) => OPERATORS[name](ms, SOURCES[inner])),
      rx.map(value => `${index}: ${JSON.stringify(value)}`),
    ),
  );
  return new Promise(resolve =>
    setImmediate(() =>
      rx
        .merge(...observables)
        .pipe(rx.toArray())
        .subscribe(resolve),
    ),
  );
}
