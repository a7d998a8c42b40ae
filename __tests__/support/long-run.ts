import * as fc from 'fast-check';

/** The most seeds for a search, which `npm run test:seeds` sets. From 2 on, searches get all their cases, and slow ones are added. */
const given = Number(process.env.EXAMPLE_SEEDS ?? 1);

export const isLongRun = given > 1;

/** The seeds from 1: a few, or in the long run up to so many. */
export const seedsUpTo = (most, few = 1) =>
  Array.from({ length: Math.max(few, Math.min(most, given)) }, (_, index) => index + 1);

/** A number of cases: a few, or in the long run so many. */
export const casesUpTo = (most, few = Math.ceil(most / 5)) => (isLongRun ? most : few);

/** Outside the long run, the checks of this test that name no `numRuns` get so many cases. */
export function useFewCases(numRuns) {
  if (!isLongRun) fc.configureGlobal({ ...fc.readConfigureGlobal(), numRuns });
}

/** A test that takes seconds and has no shorter form. Only the long run has it. */
export function longTest(name, body) {
  if (isLongRun) test(name, body);
}
