import { NEVER, Subject, lastValueFrom, of } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { always, consume, evaluate, eventually, monitor, next, solved } from 'rxjs-ltl/logic';

const marbles = body => new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(body);
const verdict = (value, consumed) => expect.objectContaining({ value, consumed });
const isB = letter => letter === 'b';

test('it emits as soon as the formula is solved, and unsubscribes', () =>
  marbles(({ cold, expectObservable, expectSubscriptions }) => {
    const source = cold('-a-b-c-|');
    expectObservable(source.pipe(monitor(eventually(isB)))).toBe('---(v|)', { v: { value: 'true', consumed: 2 } });
    expectSubscriptions(source.subscriptions).toBe('^--!');
  }));

test('it emits on completion, with fresh state for each subscription', () =>
  marbles(({ cold, expectObservable }) => {
    const verdicts = cold('-a-a|').pipe(monitor(eventually(isB, 3)));
    expectObservable(verdicts).toBe('----(v|)', { v: verdict('inconclusive', 2) });
    expectObservable(verdicts, '-^').toBe('-----(v|)', { v: verdict('inconclusive', 2) });
  }));

test('it goes by virtual time', () =>
  marbles(({ cold, expectObservable }) => {
    expectObservable(cold('a--b').pipe(monitor(eventually(isB, { ms: 3 })))).toBe('---(v|)', { v: verdict('true', 2) });
    expectObservable(cold('a---b').pipe(monitor(eventually(isB, { ms: 3 })))).toBe('----(v|)', {
      v: verdict('false', 2),
    });
  }));

test('errors of the source and of predicates pass through', () =>
  marbles(({ cold, expectObservable }) => {
    expectObservable(cold('a#').pipe(monitor(eventually(isB)))).toBe('-#');
    expectObservable(
      cold('-a').pipe(
        monitor(() => {
          throw 'error';
        }),
      ),
    ).toBe('-#');
  }));

test('a constant needs no letter, and one behind next or consume needs no further letter', async () => {
  expect(await lastValueFrom(NEVER.pipe(monitor(solved(false))))).toEqual({ value: 'false', consumed: 0 });
  expect(evaluate(solved(true), 'ab')).toEqual({ value: 'true', consumed: 0 });
  expect(evaluate(next(solved(true), 5), 'abc').consumed).toBe(1);
  expect(evaluate(consume(isB), 'abc').consumed).toBe(1);
  expect(evaluate(next(isB, 0), 'ba')).toEqual({ value: 'true', consumed: 1 });
});

test('the time option gets each letter and its index', async () => {
  const time = jest.fn((_, index) => 10 * index);
  const result = await lastValueFrom(of('b', 'a').pipe(monitor(always(isB), { time })));
  expect(time.mock.calls).toEqual([
    ['b', 0],
    ['a', 1],
  ]);
  expect(result.at).toEqual({ index: 1, time: 10 });
});

test('a system clock that is set back is no error', () => {
  const source = new Subject();
  const seen = [];
  const now = jest.spyOn(Date, 'now');
  source.pipe(monitor(always((_, time) => seen.push(time) > 0))).subscribe();
  for (const time of [100, 50, 120]) {
    now.mockReturnValue(time);
    source.next('a');
  }
  now.mockRestore();
  expect(seen).toEqual([100, 100, 120]);
});
