import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { isStream, timedRecords, toSparse } from '../../prefix/sparse.js';
import { inputEntries } from '../../run/named-inputs.js';
import { SINGLE_INPUT } from '../../run/order/input-order.js';

/** The records of a stream or the actions of a fake, in order, each with its tick. */
export type InputEvents = readonly (readonly [tick: number, value: unknown])[];

function eventsOf(part: unknown): InputEvents {
  if (isScript(part)) return kindOfFake(part).scheduleOf?.(part) ?? [];
  return isStream(part) ? timedRecords(toSparse('The input', part)) : [];
}

/** The events of each input, by its name in an order. Endings are not among them. */
export function inputEventsOf(input: unknown): Map<string, InputEvents> {
  return new Map(inputEntries(input).map(([name = SINGLE_INPUT, part]) => [name, eventsOf(part)]));
}
