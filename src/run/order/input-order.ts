import { checkWhole, outOfRange, wrongType } from '../../arguments/checks.js';
import { isArray, isPlainObject } from '../../values/kinds.js';
import type { Mode } from '../modes/mode.js';

/** An input's name, which stands for its next event; or what lies between two events. */
export type OrderEntry = string | { readonly microtasks: number } | { readonly newTask: true };

/** For each tick that departs from the declared order: all its events, and what lies between them. */
export type StatedOrder = Readonly<Record<number, readonly OrderEntry[]>>;

/** What an order calls the input of a case that has no named ones. */
export const SINGLE_INPUT = 'input';

const MOST_MICROTASKS = 1000;
const EXAMPLE = "{ 0: ['send', { microtasks: 1 }, 'room'] }";

function checkSeparation(what: string, entry: unknown): void {
  const fields = isPlainObject(entry) ? entry : {};
  const keys = Object.keys(fields).join();
  if (keys === 'newTask' && fields.newTask === true) return;
  if (keys !== 'microtasks')
    wrongType(`${what}: an entry`, 'the name of an input, { microtasks: n } or { newTask: true }', entry);
  if (checkWhole(`${what}: microtasks`, fields.microtasks, 1) > MOST_MICROTASKS)
    outOfRange(`${what}: microtasks`, `${MOST_MICROTASKS} at most`, fields.microtasks, 'Use { newTask: true }.');
}

function checkTick(what: string, entries: unknown): void {
  if (!isArray(entries)) wrongType(what, 'an array of the names of inputs', entries, `Write ${EXAMPLE}.`);
  for (const [index, entry] of entries.entries()) {
    if (typeof entry === 'string') continue;
    checkSeparation(what, entry);
    if (typeof entries[index - 1] !== 'string' || index === entries.length - 1)
      outOfRange(what, 'a list with a name on each side of { microtasks } and { newTask }', entries);
  }
}

/** Throws unless the value is an `inputOrder` that this function can follow. Whether it fits the input shows in the run. */
export function checkInputOrder(owner: string, mode: Mode, order: unknown): void {
  const what = `${owner}: inputOrder`;
  if (order === undefined || order === 'declared') return;
  if (mode.emitsBatches)
    outOfRange(what, "'declared'", order, 'The batches of a tick belong together, so DStreams have no other order.');
  if (order === 'any') return;
  if (!isPlainObject(order)) outOfRange(what, `'declared', 'any' or, in a fixed run, one like ${EXAMPLE}`, order);
  for (const [tick, entries] of Object.entries(order)) {
    if (!/^(0|[1-9]\d*)$/.test(tick)) outOfRange(`${what}: a key`, 'a tick', tick, `Write ${EXAMPLE}.`);
    checkTick(`${what}[${tick}]`, entries);
  }
}

/** Throws for `'any'`, of which a single run would try one order and seem to have tried all. */
export function refuseAnyOrder(owner: string, order: unknown): void {
  const cure = "A fixed run has one order; 'any' goes to explore or forAllObservable.";
  if (order === 'any') outOfRange(`${owner}: inputOrder`, `'declared', or one like ${EXAMPLE}`, order, cure);
}

/** Throws for a stated order, which cannot fit generated inputs. */
export function refuseStatedOrder(owner: string, order: unknown): void {
  const cure = 'The order of given ticks goes to runObservable.';
  if (isPlainObject(order)) outOfRange(`${owner}: inputOrder`, "'declared' or 'any'", order, cure);
}

/** The part of an order that is about the first ticks, if there is any. */
export function orderUpTo(order: StatedOrder | undefined, length: number): StatedOrder | undefined {
  const ticks = Object.entries(order ?? {}).filter(([tick]) => Number(tick) < length);
  return ticks.length > 0 ? Object.fromEntries(ticks) : undefined;
}
