import * as rx from 'rxjs';
import { prefixOf, runDStream, runObservable, scriptedService } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';

const outputs = run => run.letters.map(letter => letter.output);
const COMPLETE = { kind: 'C' };

describe('DStreams', () => {
  test('a letter has what came out from the start of its tick to just before the next', async () => {
    const delayed = async ms => outputs(await runDStream([[1], [2]], rx.delay(ms), { quietTicks: 1 }));
    expect(await delayed(999)).toEqual([[1], [2], []]);
    expect(await delayed(1000)).toEqual([[], [1], [2]]);
  });

  test('batches of one tick are concatenated in the letter, and kept apart in the emissions', async () => {
    const run = await runDStream(
      [[1]],
      rx.mergeMap(batch => [batch, [], [2, 3]]),
    );
    expect(run.letters).toStrictEqual([{ input: [1], output: [1, 2, 3] }]);
    expect(run.emissions).toEqual([[1], [], [2, 3]]);
  });

  test('named streams are mirrored, and shorter inputs and quiet ticks get empty batches', async () => {
    const run = await runDStream(
      { a: [[1], [2]], b: [[3]], c: [] },
      ({ a, b, c }) => ({ all: a.pipe(ds.union(b, c)), sizes: b.pipe(ds.count()) }),
      { quietTicks: 1 },
    );
    expect(run.letters[0]).toEqual({ input: { a: [1], b: [3], c: [] }, output: { all: [1, 3], sizes: [1] } });
    expect(run.emissions).toEqual({ all: [[1, 3], [2], []], sizes: [[1], [0], [0]] });
  });

  test('an empty input is an empty word, and an ended one sends no more batches', async () => {
    expect((await runDStream([], ds.count())).letters).toEqual([]);
    expect(
      (await runDStream(prefixOf({ 0: [1] }, { ending: COMPLETE }), ds.count(), { quietTicks: 2 })).emissions,
    ).toEqual([[1]]);
  });
});

describe('plain observables', () => {
  test('a letter shows records, endings and subscribers', async () => {
    const run = await runObservable(prefixOf({ 0: ['a', 'b'], 1: ['c'] }, { ticks: 3, ending: COMPLETE }), source =>
      rx.merge(source.pipe(rx.take(3)), source.pipe(rx.ignoreElements()), rx.of('first')),
    );
    const open = { input: undefined, output: undefined };
    expect(run.letters).toStrictEqual([
      { input: ['a', 'b'], output: ['first', 'a', 'b'], ended: open, subscribers: 2 },
      { input: ['c'], output: ['c'], ended: open, subscribers: 1 },
      { input: [], output: [], ended: { input: COMPLETE, output: COMPLETE }, subscribers: 0 },
    ]);
  });

  test('named inputs go in the order of their keys, and each has its own ending', async () => {
    const run = await runObservable({ b: [[1], [2]], a: Object.assign([[3]], { ending: COMPLETE }) }, ({ a, b }) => ({
      both: rx.merge(a, b),
      a,
    }));
    expect(run.emissions).toEqual({ both: [1, 3, 2], a: [3] });
    expect(run.letters[0]).toMatchObject({
      ended: { input: { a: COMPLETE, b: undefined }, output: { a: COMPLETE, both: undefined } },
      subscribers: { a: 0, b: 1 },
    });
  });

  test('an input without ticks can still end', async () => {
    expect((await runObservable(Object.assign([], { ending: COMPLETE }), rx.count())).emissions).toEqual([0]);
  });

  test('ties says whether an input or a timer goes first', async () => {
    const debounced = async ties => (await runObservable([['a'], [], ['b']], rx.debounceTime(2), { ties })).emissions;
    expect(await debounced(undefined)).toEqual(['b']);
    expect(await debounced('timers-first')).toEqual(['a', 'b']);
  });

  test('timers-first still runs an input before timers later in its tick', async () => {
    expect(
      (
        await runObservable([['a']], source => rx.merge(source, rx.timer(5), rx.timer(0).pipe(rx.map(() => 'now'))), {
          ties: 'timers-first',
          tickMs: 10,
        })
      ).emissions,
    ).toEqual(['now', 'a', 0]);
  });

  test('a store replays its latest value to each subscriber', async () => {
    const run = await runObservable(prefixOf({ 0: ['a'], 1: ['b'] }, { initial: 'start' }), store =>
      rx.merge(store, store.pipe(rx.subscribeOn(rx.asyncScheduler, 3))),
    );
    expect(run.letters[0].input).toEqual(['start', 'a']);
    expect(run.emissions).toEqual(['start', 'a', 'b', 'b']);
    expect((await runObservable(prefixOf({}, { initial: undefined }), store => store)).letters[0]).toMatchObject({
      input: [undefined],
      output: [undefined],
    });
  });

  test('a subject that subscribes after a promise misses nothing', async () => {
    expect(
      (await runObservable([['a']], source => rx.from(Promise.resolve()).pipe(rx.switchMap(() => source)))).emissions,
    ).toEqual(['a']);
  });

  test('without promises, what they deliver is lost', async () => {
    expect(
      (
        await runObservable(
          [['a']],
          rx.mergeMap(async value => value),
          { promises: false },
        )
      ).emissions,
    ).toEqual([]);
  });

  test('outputs may come as the fields of a class instance', async () => {
    class ViewModel {
      constructor(public title) {}
    }
    expect((await runObservable([['a']], source => new ViewModel(source))).emissions).toEqual({ title: ['a'] });
  });
});

describe('services', () => {
  const upper = (calls, options?) => scriptedService(text => text.toUpperCase(), calls, options);
  const activity = run =>
    run.letters.map(({ services: { api } }) =>
      ['started', 'answered', 'failed', 'cancelled']
        .flatMap(kind => api[kind].map(({ id }) => `${kind} ${id}`))
        .concat(api.open)
        .join(', '),
    );

  test('letters show what became of each call', async () => {
    const api = upper([{ latency: 5 }, { latency: 1, error: 'down' }], { latency: 1 });
    const run = await runObservable(
      { text: [['a'], ['b']], api },
      ({ text, api }) => text.pipe(rx.switchMap(value => api(value).pipe(rx.retry(1)))),
      { tickMs: 10 },
    );
    expect(activity(run)).toEqual([
      'started 0, 1',
      'started 1, cancelled 0, 1',
      'started 2, failed 1, 1',
      'answered 2, 0',
    ]);
    expect(run.letters[2].services.api.failed).toEqual([{ id: 1, request: 'b', error: 'down' }]);
    expect(run.letters[3]).toMatchObject({
      input: { text: [] },
      output: ['B'],
      services: { api: { answered: [{ id: 2, request: 'b', response: 'B' }] } },
    });
    expect(Object.keys(run.letters[0].input)).toEqual(['text']);
  });

  test('a call completes after its answer', async () => {
    expect((await runObservable({ api: upper([]) }, ({ api }) => api('a').pipe(rx.toArray()))).emissions).toEqual([
      ['A'],
    ]);
  });

  test('a promise is cancelled only by its signal', async () => {
    const subject = ({ api }) => {
      const controller = new AbortController();
      rx.timer(1).subscribe(() => controller.abort('stop'));
      const calls = [
        api.promise('a', 0),
        api.promise('b', { signal: controller.signal }),
        api.promise('c'),
        api.promise('d', { signal: AbortSignal.abort('early') }),
      ];
      return rx.merge(...calls.map(call => call.catch(reason => reason)));
    };
    const run = await runObservable(
      { api: upper([{ latency: 2 }, { latency: 2 }, { latency: 2, error: 'down' }]) },
      subject,
    );
    expect(run.emissions).toEqual(['early', 'stop', 'A', 'down']);
    expect(activity(run)).toEqual(['started 0, started 1, started 2, 3', 'cancelled 1, 2', 'answered 0, failed 2, 0']);
  });
});
