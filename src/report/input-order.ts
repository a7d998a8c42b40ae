import { duration } from '../printing/duration.js';
import { escapeControls, plural } from '../printing/print.js';
import { SINGLE_INPUT, orderUpTo, type OrderEntry } from '../run/order/input-order.js';
import { inputEntries } from '../run/named-inputs.js';
import type { SeparatedEvent } from '../run/order/order-player.js';
import type { Trace } from '../run/trace.js';

const MOST_TICKS = 3;

/** When an event came, seen from the one before it. */
export const describeSeparation = ({ separation }: SeparatedEvent): string =>
  separation === 'task' ? 'in a new task' : `${plural(separation, 'microtask')} later`;

/** The first departure of each kind in a tick. `keys` has the names of the inputs in their declared order. */
function departuresIn(entries: readonly OrderEntry[], keys: readonly string[]): string[] {
  const names = entries.filter(entry => typeof entry === 'string');
  const early = names.findIndex((name, index) => keys.indexOf(name) > keys.indexOf(names[index + 1] ?? name));
  const departures = early < 0 ? [] : [`${names[early]} came before ${names[early + 1]}`];
  const place = entries.findIndex(entry => typeof entry !== 'string');
  if (place < 0) return departures;
  const [before, entry, after] = entries.slice(place - 1) as [string, Exclude<OrderEntry, string>, string];
  const when = 'microtasks' in entry ? plural(entry.microtasks, 'microtask') : 'a task';
  return [...departures, `${after} came ${when} after ${after === before ? 'its previous event' : before}`];
}

/** The note about an order that `inputOrder: 'any'` chose, with the option that would rule it out. */
export function describeOrder({ order, settings, input, word }: Trace): string[] {
  const ticks = Object.entries(orderUpTo(order?.stated, word.length) ?? {});
  if (settings.given.inputOrder !== 'any' || ticks.length === 0) return [];
  const keys = inputEntries(input).map(([name = SINGLE_INPUT]) => name);
  const described = ticks.flatMap(([tick, entries]) => {
    const departures = departuresIn(entries, keys).join(', and ');
    return departures ? [`at ${duration(Number(tick) * settings.tickMs)}, ${escapeControls(departures)}`] : [];
  });
  if (described.length === 0) return [];
  const rest =
    described.length > MOST_TICKS ? [`and so on in ${plural(described.length - MOST_TICKS, 'more tick')}`] : [];
  const text = [...described.slice(0, MOST_TICKS), ...rest].join('; ');
  return [`Within one tick: ${text}. If that cannot happen, set inputOrder: 'declared'.`];
}
