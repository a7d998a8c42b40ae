import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { explore, prefixOf, rules, runObservable, streamGen } from 'rxjs-ltl';

const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));
const target = {
  plain: n => n + 1,
  nothing() {},
  slow: ms => sleep(ms).then(() => ms),
  stream: () => rx.of('a', 'b'),
  later: () => Promise.resolve(rx.of('c')),
  throws() {
    throw new Error('thrown');
  },
  rejects: () => Promise.reject(new Error('rejected')),
  fails: () => rx.throwError(() => new Error('failed')),
};
const call = (method, ...args) => ({ method, args });
const driven = (calls, options?, object: object = target) =>
  runObservable([calls], (input, { drive }) => drive(object, input, options), { virtualGlobals: true });
const gist = ({ emissions }) => emissions.map(({ id, kind, value }) => [id, kind, value?.message ?? value]);

test('it emits what each call gave, when that comes', async () => {
  const run = await driven([call('slow', 9), call('slow', 2), call('plain', 1), call('nothing')]);
  expect(gist(run)).toEqual([
    [2, 'value', 2],
    [3, 'value', undefined],
    [1, 'value', 2],
    [0, 'value', 9],
  ]);
  expect(run.letters[9].output).toEqual([{ id: 0, method: 'slow', args: [9], kind: 'value', value: 9 }]);
});

test('it subscribes to nothing unless asked', async () => {
  const subscribe = jest.fn();
  const cold = new rx.Observable(subscribe);
  const { emissions } = await driven([call('get')], undefined, { get: () => cold });
  expect(subscribe).not.toHaveBeenCalled();
  expect(emissions.map(({ kind, value }) => [kind, rx.isObservable(value)])).toEqual([['value', true]]);
});

test('with subscribe, it emits the values and the end of an observable, also of one that a promise gives', async () =>
  expect(gist(await driven([call('stream'), call('later')], { subscribe: true }))).toEqual([
    [0, 'value', 'a'],
    [0, 'value', 'b'],
    [0, 'complete', undefined],
    [1, 'value', 'c'],
    [1, 'complete', undefined],
  ]));

test.each([
  ['throws', 'threw', 'thrown'],
  ['rejects', 'was rejected', 'rejected'],
  ['fails', 'returned an observable that failed', 'failed'],
])('a method that %s fails the case, unless errors are observed', async (method, how, message) => {
  const calls = [call(method), call('slow', 1)];
  await expect(driven(calls, { subscribe: true })).rejects.toThrow(`the call of "${method}" ${how}`);
  expect(gist(await driven(calls, { subscribe: true, errors: 'observe' }))).toEqual([
    [0, 'error', message],
    [1, 'value', 1],
  ]);
});

test('a mistake in the test is not observed, and neither is fc.pre', async () => {
  await expect(driven([call('misspelt')], { errors: 'observe' })).rejects.toThrow('drive: a call must be');
  const picky = { take: n => fc.pre(n === 0) };
  await explore(streamGen.calls({ take: [fc.nat(1)] }, { maxEvents: 1 }), (calls, { drive }) =>
    drive(picky, calls, { errors: 'observe' }),
  ).assert(
    rules.never(l => l.output.filter(({ kind }) => kind === 'error')),
    { seed: 1, numRuns: 10 },
  );
});

test.each([
  [{ subscribes: true }, /unknown option "subscribes"/],
  [{ subscribe: 'yes' }, /subscribe must be one of true, false/],
  [{ errors: 'ignore' }, /errors must be one of "fail", "observe"/],
  [true, /the options must be an object/],
])('it refuses the options %j', (options, message) => expect(driven([], options)).rejects.toThrow(message));

test('each call is made and subscribed to once, however many use the result, until the teardown', async () => {
  for (const users of [0, 2]) {
    const log = [];
    const open = () => new rx.Observable(() => (log.push('subscribed'), () => log.push('unsubscribed')));
    await runObservable(prefixOf({ 3: [call('open')] }), (input, { drive, onTeardown }) => {
      const outcomes = drive({ open }, input, { subscribe: true });
      onTeardown(() => log.push('teardown'));
      return rx.merge(rx.NEVER, ...Array(users).fill(outcomes));
    });
    expect(log).toEqual(['subscribed', 'unsubscribed', 'teardown']);
  }
});

test('a teardown that throws fails the case', () => {
  const open = () => new rx.Observable(() => target.throws);
  return expect(driven([call('open')], { subscribe: true }, { open })).rejects.toThrow(
    'a teardown threw when drive unsubscribed',
  );
});

test('it completes after the calls and all their results, and later timers still run', async () => {
  const saved = jest.fn();
  const object = { ...target, save: () => void setTimeout(saved, 50) };
  const subject = (_, { drive }) => drive(object, rx.of(call('slow', 5), call('save')));
  const { letters } = await runObservable([], subject, { virtualGlobals: true });
  expect(letters.findIndex(l => l.ended.output)).toBe(5);
  expect(saved).toHaveBeenCalled();
});

test('an outcome has the arguments as they were passed, and the very objects if those are unchanged', async () => {
  const kept = [3];
  const methods = { last: items => items.pop(), first: items => items[0] };
  const { emissions } = await driven([call('last', [1, 2]), call('first', kept)], undefined, methods);
  expect(emissions[0]).toMatchObject({ args: [[1, 2]], value: 2 });
  expect(emissions[1].args[0]).toBe(kept);
});
