import { print } from '../printing/print.js';

/** Why two runs of one case may differ, and the cures. */
export const USUAL_CAUSES =
  'The subject may keep state between cases: create that inside the subject function. It may use random numbers or real time ' +
  'without explore or virtualGlobals, or through a function captured before the case. Or pieces of real work may race: use a fake service.';

const LONGEST_PATH = 60;

/** A path has a step for each shrink. Its first step alone names the case, which then shrinks in the same way again. */
export const shortPath = (path: string): string => (path.length > LONGEST_PATH ? path.split(':')[0] : path);

/** Whether fast-check could not follow a path. */
export function isWrongPath(error: unknown): boolean {
  return error instanceof Error && error.message.startsWith('Unable to replay');
}

/** The error for a path that leads to no case. */
export function wrongPath(path: unknown): Error {
  return new RangeError(
    `The path ${print(path)} leads to no case. If the seed, the generators, the subject or the formula have changed, ` +
      `leave out the path, or use the fixed test. If not, the subject differs between runs. ${USUAL_CAUSES}`,
  );
}
