import { Observable, mergeMap, take } from 'rxjs';
import { runObservable } from 'rxjs-ltl';
import { expectTiming, promiseCases } from '../support/promise-cases';

for (const row of promiseCases)
  test.concurrent(`${row[0]} keeps its timing beside other tests`, () => expectTiming(...row));

describe('with fake timers', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());
  for (const row of promiseCases) test(`${row[0]} keeps its timing`, () => expectTiming(...row));
});

test('setInterval follows the clock on request, and can be cleared', async () => {
  const ticking = () =>
    new Observable(subscriber => {
      const handle = setInterval(value => subscriber.next(`${value}${Date.now()}`), 10, 't').unref();
      return () => clearInterval(handle);
    }).pipe(take(2));
  expect(await runObservable([], ticking, { virtualGlobals: true })).toMatchObject({
    emissions: ['t10', 't20'],
    cut: false,
  });
});

test('a real timer gets a warning', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  await runObservable(
    [[1]],
    mergeMap(async () => clearTimeout(setTimeout(() => undefined, 5))),
  );
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/real setTimeout.*virtualGlobals/));
  warn.mockRestore();
});
