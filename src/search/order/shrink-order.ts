import { halves } from '../../drafts/edits.js';
import type { EventChoice, OrderChoices } from '../../drafts/order-choices.js';
import type { Origin } from '../../drafts/origin.js';
import { carriedOrder } from './carry-order.js';

/** So many microtasks are tried in place of the end of a task. */
const MICROTASKS_FOR_A_TASK = 3;
const FIELDS = ['separation', 'rank'] as const;

type Field = (typeof FIELDS)[number];

const choicesIn = (order: OrderChoices): EventChoice[] =>
  [...order.values()].flatMap(({ events, ending }) => [...events, ending]);

/** Those in which a field departs from the declared order. */
const departing = (order: OrderChoices, field: Field): EventChoice[] =>
  choicesIn(order).filter(choice => choice[field] !== 0);

function withChanged(order: OrderChoices, choices: readonly EventChoice[], change: Partial<EventChoice>): OrderChoices {
  const changing = new Set(choices);
  const edit = (choice: EventChoice): EventChoice => (changing.has(choice) ? { ...choice, ...change } : choice);
  return new Map(
    [...order].map(([name, { events, ending }]) => [name, { events: events.map(edit), ending: edit(ending) }]),
  );
}

/** The declared order, and then the order without its separations or without its ranks. */
function* coarseShrinks(order: OrderChoices): Generator<OrderChoices | undefined> {
  yield undefined;
  if (FIELDS.some(field => departing(order, field).length === 0)) return;
  for (const field of FIELDS) yield withChanged(order, departing(order, field), { [field]: 0 });
}

/** The order with some choices undone, the most first, and then with each separation made shorter. */
function* fineShrinks(order: OrderChoices): Generator<OrderChoices> {
  for (const field of FIELDS) {
    const choices = departing(order, field);
    for (const size of halves(choices.length).filter(each => each < choices.length))
      for (let from = 0; from < choices.length; from += size)
        yield withChanged(order, choices.slice(from, from + size), { [field]: 0 });
  }
  for (const choice of departing(order, 'separation')) {
    const most = choice.separation === 'task' ? MICROTASKS_FOR_A_TASK : choice.separation - 1;
    for (let separation = 1; separation <= most; separation++) yield withChanged(order, [choice], { separation });
  }
}

/** Every order that is a step nearer to the declared one, which is `undefined`. */
export function* simplerOrders(order: OrderChoices): Generator<OrderChoices | undefined> {
  yield* coarseShrinks(order);
  yield* fineShrinks(order);
}

/** An origin that was made from another, with the order of that. */
export function withOrderOf(from: Origin, to: Origin): Origin {
  return from.order ? { ...to, order: carriedOrder(from.order, from, to), isShrinkingOrder: false } : to;
}

/**
 * The shrinks of a case: those of its input, which are given, and those of its order. An order that plays no part goes
 * at once. Its details wait until the input is small, and then go first for as long as they shrink.
 */
export function* withSimplerOrders(origin: Origin, simplerInputs: Iterable<Origin>): Generator<Origin> {
  const { order, isShrinkingOrder } = origin;
  if (order === undefined) {
    yield* simplerInputs;
    return;
  }
  for (const simpler of isShrinkingOrder ? simplerOrders(order) : coarseShrinks(order))
    yield { ...origin, order: simpler };
  for (const simpler of simplerInputs) yield withOrderOf(origin, simpler);
  if (isShrinkingOrder) return;
  for (const simpler of fineShrinks(order)) yield { ...origin, order: simpler, isShrinkingOrder: true };
}
