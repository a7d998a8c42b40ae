import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  eventually,
  explore,
  fakeService,
  implies,
  not,
  once,
  operatorLaws,
  or,
  previous,
  rules,
  streamGen,
} from 'rxjs-ltl';

export const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

/** A heartbeat or a poller that shows in no output. */
export const beat = ms => rx.interval(ms).pipe(rx.ignoreElements());
export const beside = (ms, operator) => input => rx.merge(beat(ms), operator(input));
export const quiet = l => l.output.length === 0;
export const emits = l => l.output.length > 0;
export const never = value => always(l => !l.output.includes(value));
export const jobs = streamGen.numbered(streamGen.events(fc.constant('job')));
export const inputs = l => l.input;
export const outputs = l => l.output;
export const answered = rules.eachAnswered(inputs, outputs);
export const queue = ms => rx.concatMap(job => rx.timer(ms).pipe(rx.map(() => job)));

const clicks = streamGen.events(fc.constant('click'));
const losingThird = rx.filter((_, index) => index !== 2);
const countdown = seconds => input =>
  input.pipe(
    rx.startWith('click'),
    rx.switchMap(() =>
      rx.concat(beat(SECOND).pipe(rx.takeUntil(rx.interval(SECOND).pipe(rx.skip(seconds - 1)))), ['logout']),
    ),
  );
const poller =
  obeys =>
  ({ stop }) =>
    rx.merge(
      beat(100),
      rx.interval(5 * SECOND).pipe(obeys ? rx.takeUntil(stop) : rx.mergeWith(stop.pipe(rx.ignoreElements()))),
    );
const silentAfterStop = always(implies(l => l.input.stop.length > 0, eventually(always(quiet))));

const idleLogout = hearsDuringWarning => input =>
  rx.defer(() => {
    let [lastClick, state] = [Date.now(), 'active'];
    const onClick = () => {
      if (state === 'active' || (state === 'warning' && hearsDuringWarning))
        [lastClick, state] = [Date.now(), 'active'];
    };
    const poll = () => {
      const idle = Date.now() - lastClick;
      const next = idle >= 20 * MINUTE + 10 * SECOND ? 'logout' : idle >= 20 * MINUTE ? 'warning' : 'active';
      return next === state ? [] : [(state = next)];
    };
    return rx.merge(input.pipe(rx.tap(onClick), rx.ignoreElements()), rx.interval(SECOND).pipe(rx.mergeMap(poll)));
  });
const noLogoutAfterClick = always(
  implies(l => l.output.includes('logout'), not(previous(once(l => l.input.length > 0, { ms: MINUTE })))),
);

const cache = lifetime => input => {
  let fetchedAt = -Infinity;
  return input.pipe(
    rx.map(() => {
      if (Date.now() - fetchedAt >= lifetime) fetchedAt = Date.now();
      return { fetchedAt, readAt: Date.now() };
    }),
  );
};
const fresh = always(l => l.output.every(({ fetchedAt, readAt }) => readAt - fetchedAt < 83_000));

const jitteredPoller = () =>
  rx.defer(() => {
    let polls = 0;
    return rx.defer(() => rx.timer(700 + ((polls++ * 7919) % 900))).pipe(rx.repeat(), rx.ignoreElements());
  });

const check = (generators, subject, formula) => options => explore(generators, subject).check(formula, options);
const calling = operator => options =>
  explore({ jobs, api: fakeService(job => job) }, ({ jobs, api }) =>
    jobs.pipe(rx.mergeMap(job => api(job).pipe(operator(job)))),
  ).check(
    rules.eachAnswered(l => l.input.jobs, outputs, { within: { ms: 2 * SECOND } }),
    options,
  );

/**
 * Checks on subjects that never rest, or compare dates. Each comes out as `red`, `green`, or a pass with these warnings.
 * A number after the check says how many cases are enough for a quick run; with 0, that leaves it out.
 */
export const restlessChecks = {
  'an interval falls silent': ['red', check({}, () => rx.interval(SECOND), eventually(always(quiet))), 0],
  'an interval does not fall silent': ['green', check({}, () => rx.interval(SECOND), not(eventually(always(quiet))))],
  'a poller that ignores its stop': ['red', check({ stop: clicks }, poller(false), silentAfterStop), 0],
  'a poller that stops': ['green', check({ stop: clicks }, poller(true), silentAfterStop)],
  'a slow queue that loses its last job': [
    'red',
    check(fc.constant([[1, 2, 3, 4]]), beside(100, rx.pipe(queue(30 * SECOND), rx.take(3))), answered),
    0,
  ],
  'an interval that stops after a minute': [
    'red',
    check(
      {},
      beside(100, () => rx.interval(SECOND).pipe(rx.take(60))),
      always(eventually(emits, { ms: SECOND })),
    ),
  ],
  'a bad value behind two timers': [
    'red',
    check(
      {},
      beside(SECOND, () =>
        rx.merge(
          ['ok'],
          rx.timer(5 * MINUTE).pipe(
            rx.map(() => 'bad'),
            rx.delay(SECOND),
          ),
        ),
      ),
      never('bad'),
    ),
  ],
  'a bad second value of a slow interval': [
    'red',
    check(
      {},
      beside(SECOND, () => rx.interval(5 * MINUTE).pipe(rx.map(n => (n === 1 ? 'bad' : 'ok')))),
      never('bad'),
    ),
  ],
  'jobs that come again after half an hour': [
    'red',
    check(
      jobs,
      rx.pipe(
        rx.mergeMap(job => rx.merge([job], rx.of(job).pipe(rx.delay(30 * MINUTE)))),
        rx.bufferTime(100),
        rx.mergeAll(),
      ),
      rules.onlyAnswers(inputs, outputs),
    ),
    0,
  ],
  'a countdown that ends in a logout': ['red', check(clicks, countdown(1200), never('logout'))],
  'an idle logout that ignores clicks during its warning': [
    'red',
    check(clicks, idleLogout(false), noLogoutAfterClick),
  ],
  'an idle logout that hears them': ['green', check(clicks, idleLogout(true), noLogoutAfterClick)],
  'a cache that keeps a value 1 ms too long': ['red', check(clicks, cache(83_001), fresh)],
  'the same beside a heartbeat': ['red', check(clicks, beside(SECOND, cache(83_001)), fresh)],
  'the same, by a formula that takes the time': [
    'red',
    check(
      clicks,
      input => (start => cache(83_001)(input).pipe(rx.map(({ fetchedAt }) => fetchedAt - start)))(Date.now()),
      always((l, time) => l.output.every(fetchedAt => time - fetchedAt < 83_000)),
    ),
  ],
  'a cache with the right lifetime': ['green', check(clicks, cache(83_000), fresh)],
  'a call whose timeout was deleted': ['deadline-not-reached', calling(() => rx.identity)],
  'a call with its timeout': ['green', calling(job => rx.timeout({ first: 1500, with: () => rx.of(job) }))],
  'an or without always': [
    'first-tick-only',
    check(
      jobs,
      rx.take(1),
      or(l => l.input.length === 0, eventually(emits, 3)),
    ),
  ],
  'a slow queue computes its input': [
    'green',
    check(
      jobs,
      beside(16, queue(5 * SECOND)),
      rules.computes(inputs, outputs, all => all),
    ),
    3,
  ],
  'a long delay before a quick buffer': [
    'cut-short',
    check(jobs, rx.pipe(rx.delay(30 * MINUTE), rx.bufferTime(10), rx.mergeAll()), answered),
    0,
  ],
  'a long countdown ends': [
    'green',
    check(
      clicks,
      countdown(3600),
      eventually(l => l.output.includes('logout')),
    ),
    0,
  ],
  'a slow queue before a buffer completes': [
    'green',
    async options => {
      const skip = ['independent', 'synchronous', 'errors', 'releases'];
      const laws = operatorLaws(fc.nat(), () => rx.pipe(queue(5 * SECOND), rx.bufferTime(16)), {
        also: ['completes'],
        skip,
      });
      return (await laws.check(options)).completes;
    },
    0,
  ],
  'a job is lost beside a timer of a day': [
    'red',
    check(
      jobs,
      beside(100, input => rx.merge(input.pipe(losingThird), rx.timer(24 * HOUR).pipe(rx.ignoreElements()))),
      answered,
    ),
    0,
  ],
  'a job is lost beside a poller with jitter': [
    'red',
    check(jobs, input => rx.merge(input.pipe(losingThird), jitteredPoller()), answered),
    0,
  ],
  'a long debounce is sampled': [
    'green',
    check(jobs, rx.pipe(rx.debounceTime(30 * MINUTE), rx.sampleTime(100)), rules.lastAnswered(inputs, outputs)),
    3,
  ],
  'a long delay is buffered': [
    'green',
    check(
      jobs,
      rx.pipe(rx.delay(15 * MINUTE), rx.bufferTime(100)),
      rules.eachAnswered(inputs, l => l.output.flat()),
    ),
    0,
  ],
};

export const colourOf = ({ passed, warnings }) => (passed ? warnings.map(({ code }) => code).join() || 'green' : 'red');
