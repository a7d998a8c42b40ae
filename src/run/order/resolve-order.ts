import { outOfRange } from '../../arguments/checks.js';
import { AS_DECLARED, type EventChoice, type OrderChoices } from '../../drafts/order-choices.js';
import { withFields } from '../../values/with-fields.js';
import type { OrderEntry, StatedOrder } from './input-order.js';

/** A stream or a fake, as far as the order of its events goes. */
export interface EventSource {
  /** The tick of each of its events, ascending. An ending is the last. */
  readonly eventTicks: readonly number[];
  readonly hasEnding?: boolean;
  /** Takes the events of a tick from it, each as a function that sends it. They are to be called in order. */
  takeEvents(tick: number): (() => void)[];
}

/** The sources of a case by their names, in the order of their keys. */
export type EventSources = ReadonlyMap<string, EventSource>;

interface ChosenEvent extends EventChoice {
  readonly name: string;
}

/** For each tick, its events in the declared order. */
function eventsByTick(sources: EventSources, choices?: OrderChoices): Map<number, ChosenEvent[]> {
  const byTick = new Map<number, ChosenEvent[]>();
  for (const [name, { eventTicks, hasEnding }] of sources) {
    const chosen = choices?.get(name);
    for (const [index, tick] of eventTicks.entries()) {
      const choice = hasEnding && index === eventTicks.length - 1 ? chosen?.ending : chosen?.events[index];
      if (!byTick.has(tick)) byTick.set(tick, []);
      byTick.get(tick)!.push({ name, ...(choice ?? AS_DECLARED) });
    }
  }
  return byTick;
}

/** No event overtakes one of its own input, so it is sorted by the highest rank up to it. */
function byRank(declared: readonly ChosenEvent[]): ChosenEvent[] {
  let rank = 0;
  return declared
    .map((event, index) => {
      rank = event.name === declared[index - 1]?.name ? Math.max(rank, event.rank) : event.rank;
      return withFields(event, { rank });
    })
    .sort((a, b) => a.rank - b.rank);
}

function entriesOf({ name, separation }: ChosenEvent, index: number): OrderEntry[] {
  if (index === 0 || separation === 0) return [name];
  return [separation === 'task' ? { newTask: true } : { microtasks: separation }, name];
}

/** The order that some choices give to the events of a case; undefined if that is the declared one. */
export function chosenOrder(choices: OrderChoices, sources: EventSources): StatedOrder | undefined {
  let order: Record<number, OrderEntry[]> | undefined;
  for (const [tick, declared] of eventsByTick(sources, choices)) {
    if (declared.length === 1) continue;
    const entries = byRank(declared).flatMap(entriesOf);
    if (entries.some((entry, index) => entry !== declared[index]?.name)) (order ??= {})[tick] = entries;
  }
  return order;
}

/** Returns an order if each of its ticks names the events that the input has there, and else throws. */
export function checkedOrder(owner: string, order: StatedOrder, sources: EventSources): StatedOrder {
  const byTick = eventsByTick(sources);
  const sorted = (names: readonly unknown[]): string => JSON.stringify([...names].sort());
  for (const [tick, entries] of Object.entries(order)) {
    const due = (byTick.get(Number(tick)) ?? []).map(({ name }) => name);
    if (sorted(entries.filter(entry => typeof entry === 'string')) === sorted(due)) continue;
    const counts = [...new Set(due)].map(name => `${due.filter(each => each === name).length} of ${name}`);
    const cure = `That tick has ${counts.join(', ') || 'no events'}; an ending counts as one.`;
    outOfRange(`${owner}: inputOrder[${tick}]`, 'a list with a name for each event of its tick', entries, cure);
  }
  return order;
}
