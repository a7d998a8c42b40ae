import { equal } from '../../values/equality.js';
import type { Behaviour, Difference, Pair } from './behaviour.js';
import { differentSubscriber, firstDifferentAction } from './by-events.js';
import { differentOutcome } from './by-settled.js';
import type { Sameness } from './options.js';

/** The first difference between two behaviours that were recorded for this kind of sameness, if they have one. */
export function differenceOf(pair: Pair<Behaviour>, { by, ignore }: Sameness): Difference | undefined {
  if (!equal(pair[0].outputs, pair[1].outputs)) return { kind: 'outputs', tick: 0 };
  if (by === 'settled') return differentOutcome(pair);
  return firstDifferentAction(pair, !ignore.includes('order-in-tick')) ?? differentSubscriber(pair);
}

/** Whether a difference is about the end of a run, so that it may still go away in a subject that does not rest. */
export const isAboutTheEnd = ({ kind }: Difference): boolean => kind !== 'outputs' && kind !== 'action';
