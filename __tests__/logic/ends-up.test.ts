import { getEventListeners, setMaxListeners } from 'node:events';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { evaluate, explain, explore, fakeService, not, rules, runObservable, streamGen } from 'rxjs-ltl';
import { histories, runs, valueOnTicks } from '../support/histories';

const isDone = l => l.latest.output !== 'busy';

test('against a model on arrays', () =>
  fc.assert(
    fc.asyncProperty(
      histories(fc.constantFrom('busy', 'done', 'done', 'E'), 6),
      fc.nat(4),
      fc.option(fc.nat(4), { nil: undefined }),
      fc.boolean(),
      async (history, delay, ms, ends) => {
        const latest = time => history.findLast(event => event.time <= time);
        const holds = time => latest(time - delay)?.kind !== 'busy';
        const end = (ends ? history.find(({ kind }) => kind === 'E')?.time : undefined) ?? Infinity;
        const due = [...Array(40).keys()].filter(
          time => time < end && time >= (latest(time)?.time ?? 0) + (ms ?? Infinity),
        );
        const expected = (end < Infinity || holds(39)) && due.every(holds);
        const rule = rules.endsUp(isDone, {
          within: ms === undefined ? undefined : { ms },
          before: ends ? l => l.input.includes('E') : undefined,
        });
        expect(await valueOnTicks(history, rule, rx.delay(delay))).toBe(`${expected}`);
        expect(await valueOnTicks(history, not(rule), rx.delay(delay))).toBe(`${!expected}`);
      },
    ),
    runs(300),
  ));

test('a failure quotes the condition, and only a boolean will do', () => {
  expect(
    explain(
      evaluate(
        rules.endsUp(n => n < 2),
        [1, 2, 3],
      ),
    ),
  ).toContain('rules.endsUp: `n => n < 2` was false, from instant 1 to the end.');
  expect(() =>
    evaluate(
      rules.endsUp(l => l.output),
      [{ output: [] }],
    ),
  ).toThrow(/must be a boolean.*length > 0/);
  expect(() => rules.endsUp(true)).toThrow(/the condition must be a function/);
  expect(() => rules.endsUp(isDone, () => true)).toThrow(/extra formula/);
});

test('beside a heartbeat it must stay true, and in long ticks it is read at their ends', async () => {
  const check = async (subject, options, within?) =>
    (await runObservable([], subject, options)).check(rules.endsUp(isDone, { within }));
  const beats = isBusy => () => rx.interval(10).pipe(rx.map(beat => (isBusy(beat) ? 'busy' : 'done')));
  const watch = { watchFor: { ms: 1000 } };
  expect(
    (
      await check(
        beats(beat => beat < 20),
        watch,
      )
    ).value,
  ).toBe('true');
  expect(
    explain(
      await check(
        beats(beat => beat % 10 === 5),
        watch,
      ),
    ),
  ).toContain('it never stayed true');

  const busyFor = ms => () =>
    rx.timer(ms).pipe(
      rx.map(() => 'done'),
      rx.startWith('busy'),
    );
  const inLongTicks = async ms => (await check(busyFor(ms), { tickMs: 100 }, { ms: 150 })).value;
  expect([await inLongTicks(150), await inLongTicks(350)]).toEqual(['true', 'false']);
});

test.each([
  ['an AbortSignal', () => new AbortController().signal],
  ['an EventTarget', () => new EventTarget()],
])('with watch, it finds a listener that is left on %s', async (_, makeTarget) => {
  const inputs = { jobs: streamGen.events(fc.nat(3)), server: fakeService(job => job, { errors: fc.constant('503') }) };
  const sending = cleansUpAfter =>
    explore(inputs, ({ jobs, server }, { watch }) => {
      const target = makeTarget();
      setMaxListeners(Infinity, target);
      const send = job => {
        const listener = () => undefined;
        const remove = () => target.removeEventListener('abort', listener);
        target.addEventListener('abort', listener, { once: true });
        return server.promise(job).then(remove, cleansUpAfter === 'both' ? remove : () => undefined);
      };
      return {
        answers: jobs.pipe(rx.mergeMap(send)),
        listeners: watch(() => getEventListeners(target, 'abort').length),
      };
    });
  const noneLeft = rules.endsUp(l => l.latest.output.listeners === 0);
  await sending('both').assert(noneLeft, { seed: 1, numRuns: 10, warnings: 'fail' });
  await expect(sending('success').assert(noneLeft, { seed: 1 })).rejects.toThrow('listeners === 0` was false');
});
