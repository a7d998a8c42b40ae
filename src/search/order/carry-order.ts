import type { Draft } from '../../drafts/draft.js';
import { eventIdentities } from '../../drafts/event-identities.js';
import { AS_DECLARED, type InputChoices, type OrderChoices } from '../../drafts/order-choices.js';
import type { Origin } from '../../drafts/origin.js';
import { equal } from '../../values/equality.js';
import { inputEventsOf, type InputEvents } from './input-events.js';

/** For each event of an edited input: its index before the edit, or -1 if it is new. */
type Indices = readonly number[];

/** What an edit did to a draft whose number of events it changed. */
interface DraftEdit {
  readonly countBefore: number;
  readonly indices: Indices;
}

/** The drafts of each generator. Those of a `mergeMap` make one stream together. */
function bySource(drafts: readonly Draft[]): Map<string | number, Draft[]> {
  const sources = new Map<string | number, Draft[]>();
  let position = 0;
  for (const draft of drafts) {
    const source = draft.part?.merge ?? position++;
    if (!sources.has(source)) sources.set(source, []);
    sources.get(source)!.push(draft);
  }
  return sources;
}

function editsBetween(before: readonly Draft[], after: readonly Draft[]): DraftEdit[] {
  const sources = bySource(before);
  return [...bySource(after)].flatMap(([source, drafts]) => {
    const former = sources.get(source);
    if (former === undefined || former[0] === drafts[0]) return [];
    const [earlier, later] = [former, drafts].map(each => eventIdentities(each, undefined));
    if (earlier.length === later.length) return [];
    const places = new Map(earlier.map((identity, index) => [identity, index]));
    return [{ countBefore: earlier.length, indices: later.map(identity => places.get(identity) ?? -1) }];
  });
}

/** Where the values that are left were before, if all of them were. */
function indicesByValue(before: InputEvents, after: InputEvents): Indices | undefined {
  const indices: number[] = [];
  for (const [index, [, value]] of before.entries())
    if (indices.length < after.length && equal(value, after[indices.length][1])) indices.push(index);
  return indices.length === after.length ? indices : undefined;
}

/**
 * A draft does not know which input it became, so it is told by its length; values would not do, since clicks are all
 * alike and numbered events are numbered anew. They serve where no draft fits. `edits` loses the one that is used.
 */
function indicesOf(before: InputEvents, after: InputEvents, edits: DraftEdit[]): Indices | undefined {
  if (before.length === after.length) return undefined;
  const fitting = edits.findIndex(edit => edit.countBefore === before.length && edit.indices.length === after.length);
  return fitting >= 0 ? edits.splice(fitting, 1)[0].indices : indicesByValue(before, after);
}

/** The order for an input that was made from another, in which each event that is left has the choice that it had. */
export function carriedOrder(order: OrderChoices, from: Origin, to: Origin): OrderChoices {
  const edits = editsBetween(from.recording.drafts, to.recording.drafts);
  const [before, after] = [from, to].map(({ input }) => inputEventsOf(input.value_));
  const carried = new Map<string, InputChoices>();
  for (const [name, events] of after) {
    const choices = order.get(name);
    if (choices === undefined) continue;
    const indices = indicesOf(before.get(name) ?? [], events, edits) ?? [...events.keys()];
    carried.set(name, { ...choices, events: indices.map(index => choices.events[index] ?? AS_DECLARED) });
  }
  return carried;
}
