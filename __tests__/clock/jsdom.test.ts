/** @jest-environment jsdom */
import { expectTiming, promiseCases } from '../support/promise-cases';

afterEach(() => jest.useRealTimers());

for (const row of promiseCases) {
  test(`${row[0]} keeps its timing in jsdom`, () => expectTiming(...row));
  test(`${row[0]} keeps its timing in jsdom with fake timers`, () => (jest.useFakeTimers(), expectTiming(...row)));
}
