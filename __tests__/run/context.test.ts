import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, forAllObservable, prefixOf, runObservable, scriptedService, streamGen } from 'rxjs-ltl';

const digits = streamGen.events(fc.nat(9));
const strict = { virtualGlobals: true, warnings: 'fail' };
const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));
const stamped = rx.map(value => `${value}@${rx.asyncScheduler.now()}`);

describe('an async set-up', () => {
  test('may do real I/O, and its timers are virtual', async () => {
    const subject = async source => {
      const beats = new rx.ReplaySubject();
      rx.timer(5).subscribe(beats);
      await readFile(__filename);
      return rx.merge(source, beats, rx.from(sleep(7).then(() => 'slept'))).pipe(stamped);
    };
    expect((await runObservable([['a']], subject, strict)).emissions).toEqual(['a@0', '0@5', 'slept@7']);
  });

  test('may wait for virtual time, for a fake, or for a real timer, all before tick 0', async () => {
    const subject = async ({ input, api }) => (await sleep(3), await api.promise(), input.pipe(rx.delay(1)));
    for (const virtualGlobals of [true, false]) {
      const run = await runObservable(
        { input: [['a']], api: scriptedService(String, [{ latency: 60_000 }]) },
        subject,
        { ...strict, virtualGlobals },
      );
      expect(run.letters.map(l => l.output)).toEqual([[], ['a']]);
    }
  });

  test('waits for virtual time although the suite has a process of its own running', async () => {
    const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    const subject = async (source, { onTeardown }) => (onTeardown(() => sleep(1000)), await sleep(1000), source);
    try {
      expect((await runObservable([['a']], subject, strict)).emissions).toEqual(['a']);
    } finally {
      child.kill();
      await once(child, 'close');
    }
  });

  test('that never ends is an error, after its teardown', async () => {
    const cleanUp = jest.fn();
    const subject = async (source, { onTeardown }) => (
      onTeardown(cleanUp),
      onTeardown(() => beats.unsubscribe()),
      await rx.firstValueFrom(source)
    );
    const beats = new rx.Subscription();
    await expect(explore(digits, subject, { setUpTimeoutMs: 20 }).check(() => true)).rejects.toThrow(
      /set-up did not end within 20 ms.*setUpTimeoutMs/,
    );
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });

  test('that rejects fails the case', () =>
    expect(runObservable([], async () => (await sleep(1), JSON.parse('{')))).rejects.toThrow('the subject threw'));
});

describe('teardown', () => {
  test('runs after every case, the last added first, and is awaited', async () => {
    const log = [];
    const subject = (source, { onTeardown }) => {
      log.push('open');
      onTeardown(() => log.push('first'));
      onTeardown(async () => (await sleep(1000), await readFile(__filename), log.push('second')));
      return source.pipe(rx.tap(n => n > 7 && JSON.parse('{')));
    };
    expect((await explore(digits, subject).check(always(() => true))).counterexample).toEqual([[8]]);
    expect(log.join(' ')).toMatch(/^(open second first ?){12,}$/);
  });

  test('that throws fails the case, and the rest of it runs', async () => {
    const cleanUp = jest.fn();
    const subject = (source, { onTeardown }) => (onTeardown(cleanUp), onTeardown(async () => JSON.parse('{')), source);
    await expect(runObservable([], subject)).rejects.toThrow('the teardown threw');
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });
});

test('letters have the latest records, the pending timers and the order of events', async () => {
  const inputs = {
    a: prefixOf({ 0: [1, 2], 3: [3] }, { initial: 0, ending: { kind: 'C' } }),
    api: scriptedService(n => -n, [], { latency: 1 }),
  };
  const run = await runObservable(inputs, ({ a, api }) => ({
    late: a.pipe(rx.delay(2)),
    answers: a.pipe(rx.skip(2), rx.switchMap(api)),
  }));
  expect(run.letters.map(l => [l.latest.input.a, l.latest.output.late, l.latest.output.answers, l.timers])).toEqual([
    [2, undefined, undefined, 3],
    [2, undefined, -2, 3],
    [2, 2, -2, 0],
    [3, 2, -2, 1],
    [3, 2, -3, 1],
    [3, 3, -3, 0],
  ]);
  expect(run.letters[3].events).toEqual([
    { source: 'input', name: 'a', kind: 'record', value: 3 },
    { source: 'services', name: 'api', kind: 'started', value: { id: 1, request: 3 } },
    { source: 'input', name: 'a', kind: 'ended', value: { kind: 'C' } },
  ]);
  expect(run.letters[0].events.slice(0, 3).map(({ value }) => value)).toEqual([0, 1, 2]);
  expect(Object.keys(run.letters[0])).toEqual(['input', 'output', 'ended', 'subscribers', 'services']);
});

test('a latest record is as it was when it was emitted', async () => {
  const run = await runObservable(
    [[1], [], [2]],
    rx.scan((all, n) => (all.push(n), all), []),
  );
  expect(run.letters.map(l => l.latest.output)).toEqual([[1], [1], [1, 2]]);
});

describe('a class', () => {
  class Cart {
    items = [];
    changes = new rx.Subject();
    add(item) {
      this.items.push(item);
      this.changes.next(item);
    }
    clearSoon() {
      setTimeout(() => (this.items = []), 5);
    }
    async pay() {
      if (this.items.length > 1) throw new Error('declined');
    }
  }
  const cart = (calls, { drive, watch }) => {
    const target = new Cart();
    drive(target, calls);
    return { changes: target.changes, items: watch(() => target.items), copy: watch(() => [...target.items]) };
  };
  const call = (method, ...args) => ({ method, args });

  test('is driven once its outputs are subscribed to, and watched by value', async () => {
    const calls = prefixOf({ 0: [call('add', 'b'), call('clearSoon')] }, { initial: call('add', 'a') });
    const { emissions, letters } = await runObservable(calls, cart, strict);
    const states = [[], ['a'], ['a', 'b'], []];
    expect([emissions, letters.length]).toEqual([{ changes: ['a', 'b'], items: states, copy: states }, 6]);
  });

  test('fails the case with a call that throws or is rejected', async () => {
    const { counterexample, report } = await explore(streamGen.calls({ add: [fc.nat()], pay: [] }), cart).check(
      always(() => true),
    );
    expect(counterexample).toEqual([[call('add', 0), call('add', 0), call('pay')]]);
    expect(report).toContain('the call of "pay" was rejected');
    await expect(
      runObservable([[call('toString')], [call('parse', '{')]], (calls, { drive }) => (drive(JSON, calls), calls)),
    ).rejects.toThrow('"parse" threw at 1 ms');
  });

  test('that lacks the method is a mistake in the test', async () => {
    await expect(forAllObservable(streamGen.calls({ remove: [] }), cart).check(always(() => true))).rejects.toThrow(
      'a method of the target',
    );
    expect(() => streamGen.calls({ add: fc.nat() })).toThrow('a generator for each argument');
    expect(() => streamGen.calls({})).toThrow('at least one');
  });
});
