import * as fc from 'fast-check';
import { Observable, Subject, asapScheduler, map, merge, of, timer } from 'rxjs';
import {
  explore,
  forAllDStream,
  prefixOf,
  runDStream,
  runObservable,
  scriptedClient,
  scriptedClock,
  streamGen,
} from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

const TASK = { newTask: true };
const completed = batches => Object.assign(batches, { ending: { kind: 'C' } });
const both = ({ a, b }) => merge(a, b);

/** Emits each value, and then a trace of every kind of work that can follow it within its task. */
const echoing = inputs =>
  new Observable(output => {
    const react = async value => {
      output.next(value);
      process.nextTick(() => output.next(`${value} nextTick`));
      queueMicrotask(() => output.next(`${value} queued`));
      for (let depth = 1; depth <= 5; depth++) output.next(`${value} ${await depth}`);
    };
    for (const [name, input] of Object.entries(inputs))
      input.subscribe({ next: value => void react(value), complete: () => void react(`${name} ends`) });
  });

/** Sends the events of one tick on Node's own event loop. */
async function onNode(entries, ending) {
  const inputs = { a: new Subject(), b: new Subject() };
  const seen = [];
  echoing(inputs).subscribe(value => seen.push(value));
  const tasks = [[]];
  for (const entry of entries)
    if (entry.newTask) tasks.push([]);
    else tasks.at(-1).push(entry);
  const sent = { a: 0, b: 0 };
  const send = async task => {
    for (const entry of task) {
      if (entry.microtasks) for (let count = 0; count < entry.microtasks; count++) await null;
      else if (entry === 'a' && sent.a === ending) inputs.a.complete();
      else inputs[entry].next(`${entry}${sent[entry]++}`);
    }
  };
  for (const task of tasks) setImmediate(() => void send(task));
  await new Promise(resolve => setImmediate(resolve));
  return seen;
}

test('microtasks and tasks between events are those of Node', () => {
  const between = fc.constantFrom([], [TASK], ...[1, 2, 3, 6].map(microtasks => [{ microtasks }]));
  const events = fc.array(fc.tuple(between, fc.constantFrom('a', 'b')), { minLength: 2, maxLength: 7 });
  return fc.assert(
    fc.asyncProperty(events, fc.boolean(), async (drawn, mayEnd) => {
      const entries = drawn.flatMap(([before, name], index) => [...(index > 0 ? before : []), name]);
      const valuesOf = name => entries.filter(entry => entry === name).map((_, index) => `${name}${index}`);
      const ends = mayEnd && entries.includes('a');
      const a = ends ? completed([[], valuesOf('a').slice(0, -1)]) : [[], valuesOf('a')];
      const run = await runObservable({ a, b: [[], valuesOf('b')] }, echoing, { inputOrder: { 1: entries } });
      expect(run.emissions).toEqual(await onNode(entries, ends ? a[1].length : undefined));
      expect(run.letters[1].output).toEqual(run.emissions);
    }),
    { seed: 1, numRuns: casesUpTo(500, 40) },
  );
});

test('other ticks keep the declared order, and letters show the true one', async () => {
  const run = await runObservable({ a: [[1], [3], [5]], b: [[2], [4], [6]] }, both, { inputOrder: { 1: ['b', 'a'] } });
  expect(run.emissions).toEqual([1, 2, 4, 3, 5, 6]);
  expect(run.letters[1].input).toEqual({ a: [3], b: [4] });
  expect(run.letters[1].events.map(({ name }) => name)).toEqual(['b', undefined, 'a', undefined]);
});

test.each([
  ['inputs-first', TASK, [1, 2, 'due', 'after 1', 'after 2']],
  ['timers-first', TASK, ['due', 1, 'after 1', 2, 'after 2']],
  ['timers-first', { microtasks: 9 }, ['due', 1, 2, 'after 1', 'after 2']],
])('with ties %s, timers beside %j', async (ties, between, expected) => {
  const subject = input =>
    new Observable(output => {
      timer(1).subscribe(() => output.next('due'));
      input.subscribe(value => {
        output.next(value);
        timer(0).subscribe(() => output.next(`after ${value}`));
      });
    });
  const run = await runObservable([[], [1, 2]], subject, { ties, inputOrder: { 1: ['input', between, 'input'] } });
  expect(run.letters[1].output).toEqual(expected);
});

test.each([true, false])('asap tasks count as microtasks with promises: %s, and ours cost no steps', async promises => {
  const subject = input =>
    new Observable(output =>
      input.subscribe(value => {
        output.next(value);
        asapScheduler.schedule(() => output.next(-value));
      }),
    );
  const inputOrder = { 0: ['input', { microtasks: 50 }, 'input', 'input', TASK, 'input'] };
  const run = await runObservable([[1, 2, 3, 4]], subject, { promises, inputOrder, maxSteps: 10 });
  expect(run.emissions).toEqual([1, -1, 2, 3, -2, -3, 4, -4]);
});

test("a store's initial value is no event", async () => {
  const a = prefixOf({ 0: [1] }, { initial: 0 });
  const run = await runObservable({ a, b: [[2]] }, both, { inputOrder: { 0: ['b', TASK, 'a'] } });
  expect(run.letters[0].events.filter(({ source }) => source === 'input').map(({ value }) => value)).toEqual([0, 2, 1]);
  expect(run.emissions).toEqual([0, 2, 1]);
});

test('callers and the faults of a clock take their places', async () => {
  const client = scriptedClient(['x', 'y'].map(request => ({ after: 0, request })));
  const inputs = { a: [['a']], client, clock: scriptedClock([{ after: 0, jump: 7 }]) };
  const subject = ({ a, client }) =>
    merge(a, client(of).pipe(map(({ value }) => value))).pipe(map(value => value && `${value}${Date.now()}`));
  const inputOrder = { 0: ['client', 'clock', { microtasks: 1 }, 'a', TASK, 'client'] };
  const run = await runObservable(inputs, subject, { inputOrder });
  expect(run.emissions.filter(Boolean)).toEqual(['x0', 'a7', 'y7']);
});

test.each([{ microtasks: 2 }, TASK])('watch sees what a driven call did before %j is over', async between => {
  const subject = (calls, { drive, watch }) => {
    const target = {
      state: 'idle',
      async save(name) {
        this.state = `saving ${name}`;
        this.state = `saved ${await name}`;
      },
    };
    drive(target, calls);
    return watch(() => target.state);
  };
  const calls = ['a', 'b'].map(name => ({ method: 'save', args: [name] }));
  const run = await runObservable([calls], subject, { inputOrder: { 0: ['input', between, 'input'] } });
  expect(run.emissions).toEqual(['idle', 'saving a', 'saved a', 'saving b', 'saved b']);
});

test('an error after a microtask fails the run', async () => {
  const subject = input => input.pipe(map(value => value.length));
  const run = runObservable([['a', null]], subject, { inputOrder: { 0: ['input', { microtasks: 1 }, 'input'] } });
  await expect(run).rejects.toThrow(/ended with an error[^]*\(1 microtask later\)/);
});

test.each([
  ['random', /must be 'declared', 'any' or/],
  [null, /must be 'declared', 'any' or/],
  [['b', 'a'], /must be 'declared', 'any' or/],
  ['any', /A fixed run has one order/],
  [{ a: ['a'] }, /a key must be a tick/],
  [{ 0: 'a' }, /an array of the names/],
  [{ 0: ['a', 2, 'b'] }, /an entry must be/],
  [{ 0: ['a', { newTask: false }, 'b'] }, /an entry must be/],
  [{ 0: ['a', { microtasks: 0 }, 'b'] }, /1 or more/],
  [{ 0: ['a', { microtasks: 1e9 }, 'b'] }, /1000 at most/],
  [{ 0: [TASK, 'a', 'b'] }, /a name on each side/],
  [{ 0: ['a', 'b', TASK] }, /a name on each side/],
  [{ 0: ['b'] }, /That tick has 1 of a, 1 of b/],
  [{ 0: ['b', 'c'] }, /That tick has 1 of a, 1 of b/],
  [{ 5: ['b', 'a'] }, /That tick has no events/],
])('a fixed run refuses the inputOrder %j', (inputOrder, message) =>
  expect(runObservable({ a: [[1]], b: [[2]] }, both, { inputOrder })).rejects.toThrow(message),
);

test('DStreams take only the declared order, and a search no stated one', async () => {
  const input = streamGen.events(fc.nat());
  expect(() => forAllDStream(input, each => each, { inputOrder: 'any' })).toThrow(/inputOrder .* DStreams/);
  await expect(runDStream([[1]], each => each, { inputOrder: { 0: ['input'] } })).rejects.toThrow(/DStreams/);
  expect((await runDStream([[1]], each => each, { inputOrder: 'declared' })).emissions).toEqual([[1]]);
  expect(() => explore(input, each => each, { inputOrder: { 0: ['input'] } })).toThrow(/goes to runObservable/);
});
