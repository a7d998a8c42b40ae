import * as fc from 'fast-check';
import type { EventChoice, InputChoices, OrderChoices, Separation } from '../../drafts/order-choices.js';
import { seededRandom } from '../../random/seeded-random.js';
import { inputEventsOf } from './input-events.js';

const RANKS = 1000;

/** Gives the rank of an event from one that was drawn for it, one for its input, and its place among that input's in its tick. */
type Ranking = (ofEvent: number, ofInput: number, place: number) => number;

const declared: Ranking = () => 0;
const inputByInput: Ranking = (_ofEvent, ofInput) => ofInput;
const shuffled: Ranking = ofEvent => ofEvent;
/** Long bursts would hardly ever alternate by chance. */
const alternating: Ranking = (ofEvent, _ofInput, place) => ofEvent + (place * RANKS) / 2;

// A case takes one entry of each list, since some faults need a whole burst to be alike.
const RANKINGS = [declared, inputByInput, shuffled, shuffled, alternating];
/** The percentage of events that do not follow the one before them at once. */
const SEPARATED_PERCENTS = [0, 15, 50, 50, 100];
const MICROTASKS = [1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8];
const SEPARATIONS: readonly (readonly Separation[])[] = [
  MICROTASKS,
  MICROTASKS,
  [...MICROTASKS, ...MICROTASKS.map(() => 'task' as const)],
  ['task'],
];

const oneOf = <T>(random: fc.Random, list: readonly T[]): T => list[random.nextInt(0, list.length - 1)];

/** Chooses an order for an input. It has randomness of its own, and so takes none from the generators. */
export function drawOrder(input: unknown, seed: number): OrderChoices {
  const random = seededRandom(seed);
  const ranking = oneOf(random, RANKINGS);
  const percent = oneOf(random, SEPARATED_PERCENTS);
  const separations = oneOf(random, SEPARATIONS);
  const order = new Map<string, InputChoices>();
  for (const [name, events] of inputEventsOf(input)) {
    const ofInput = random.nextInt(0, RANKS);
    const choose = (place: number): EventChoice => ({
      rank: ranking(random.nextInt(0, RANKS), ofInput, place),
      separation: random.nextInt(0, 99) < percent ? oneOf(random, separations) : 0,
    });
    let place = 0;
    const choices = events.map(([tick], index) => {
      place = tick === events[index - 1]?.[0] ? place + 1 : 0;
      return choose(place);
    });
    order.set(name, { events: choices, ending: choose(place) });
  }
  return order;
}

/** A short number that tells one order from another. */
export const fingerprintOf = (order: OrderChoices): number => fc.hash(JSON.stringify([...order]));
