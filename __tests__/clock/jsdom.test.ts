/** @jest-environment jsdom */
import { Observable, tap } from 'rxjs';
import { runObservable } from 'rxjs-ltl';
import { expectTiming, promiseCases } from '../support/promise-cases';

afterEach(() => jest.useRealTimers());

for (const row of promiseCases) {
  test(`${row[0]} keeps its timing in jsdom`, () => expectTiming(...row));
  test(`${row[0]} keeps its timing in jsdom with fake timers`, () => (jest.useFakeTimers(), expectTiming(...row)));
}

test('animation frames follow the clock, and can be cancelled', async () => {
  const frames = () =>
    new Observable(subscriber => {
      cancelAnimationFrame(requestAnimationFrame(() => subscriber.next('cancelled')));
      requestAnimationFrame(time => subscriber.next([time, performance.now()]));
    });
  expect((await runObservable([], frames, { virtualGlobals: true })).emissions).toEqual([[16, 16]]);
});

test('an unhandled rejection fails the case', () =>
  expect(
    runObservable(
      [[1]],
      tap(() => void Promise.reject(new Error('lost'))),
    ),
  ).rejects.toThrow('lost'));
