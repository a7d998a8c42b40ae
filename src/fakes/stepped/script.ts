import { COUNTS_TICKS, checkChoice, checkOptions, checkWhole, wrongType } from '../../arguments/checks.js';
import { isArray } from '../../values/kinds.js';
import type { CallScript } from '../service/script.js';

/** What a fake does with one call that it answers in steps. The first step comes after `latency` ticks. */
export interface SteppedCallScript extends CallScript {
  /** The ticks before each further step. The list starts again when it runs out. */
  readonly gaps?: readonly number[];
  /** Where the chunks are split, counted in characters or bytes from the start of the answer. */
  readonly cuts?: readonly number[];
  /** Whether the chunks are joined before that. */
  readonly joined?: boolean;
  /** How many pieces come before the `error`. The default is 0. */
  readonly failAfter?: number;
  /** Generated scripts have these in place of `cuts`, since the answer is not known until the case runs. */
  readonly cutSeeds?: readonly number[];
}

/** The part of the script of such a fake that is data. */
export interface SteppedScript<C extends SteppedCallScript = SteppedCallScript> {
  /** For the first calls, in the order in which they start. */
  readonly calls: readonly C[];
  /** The latency of all later calls, which succeed. */
  readonly latency: number;
  /** The gap of all calls that have no `gaps`. */
  readonly gap: number;
}

const CALL_FIELDS = ['latency', 'gaps', 'cuts', 'joined', 'error', 'failAfter', 'cutSeeds'];

/** Checks the data of a script. Its calls may have some more fields. */
export function checkSteppedScript<C extends SteppedCallScript>(
  owner: string,
  calls: readonly C[],
  { latency = 0, gap = 0 }: { latency?: number; gap?: number },
  moreFields: readonly string[] = [],
): SteppedScript<C> {
  if (!isArray(calls)) wrongType(`${owner}: the calls`, 'an array of { latency, gaps?, error? }', calls);
  for (const call of calls) {
    checkOptions(`${owner}: a call`, call, [...CALL_FIELDS, ...moreFields]);
    checkWhole(`${owner}: the latency of a call`, call.latency, 0, COUNTS_TICKS);
    checkChoice(`${owner}: the joined of a call`, call.joined, [true, false]);
    for (const field of ['gaps', 'cuts', 'cutSeeds'] as const) {
      const numbers = call[field] ?? [];
      if (!isArray(numbers)) wrongType(`${owner}: the ${field} of a call`, 'an array of numbers', numbers);
      for (const each of numbers) checkWhole(`${owner}: each of the ${field} of a call`, each, 0);
    }
    if (call.failAfter === undefined) continue;
    checkWhole(`${owner}: the failAfter of a call`, call.failAfter, 0, 'It counts pieces.');
    if (!('error' in call)) wrongType(`${owner}: a call with failAfter`, 'one with an error', call, 'Add the error.');
  }
  return {
    calls,
    latency: checkWhole(`${owner}: latency`, latency, 0, COUNTS_TICKS),
    gap: checkWhole(`${owner}: gap`, gap, 0, COUNTS_TICKS),
  };
}
