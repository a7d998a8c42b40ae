import { pathOf } from '../../printing/selector-path.js';
import { equal } from '../../values/equality.js';
import { isArray } from '../../values/kinds.js';
import type { Timed } from '../syntax/fold.js';
import { readsOf } from '../syntax/letter-reads.js';
import type { AnySelect, Tick } from './tick.js';
import type { Mention } from './wording.js';

/** A record that a selector picked, with what a report needs to find its stream. */
export interface Picked extends Timed {
  readonly tick: Tick;
  /** Its place among what was picked from that tick. */
  readonly place: number;
}

/** The place of a record among the events of its tick, if the selector goes event by event. */
function positionOf(select: AnySelect, { value, tick, place }: Picked): number | undefined {
  if (!tick.isOrdered) return undefined;
  const { values, positions } = tick.inOrder(select, tick.select('A rule', select));
  // The rule may have had them in the selector's order.
  return positions?.[equal(values[place], value) ? place : values.findIndex(each => equal(each, value))];
}

function joinsStreams(select: AnySelect, { letter }: Tick): boolean {
  return new Set(readsOf(select, letter).flatMap(({ holder, path }) => (isArray(holder) ? [path] : []))).size > 1;
}

/** A record of a selector as a sentence mentions it again: with its stream only if that may be another. */
export function laterMention(select: AnySelect, record: Picked): Mention {
  const { value, at, tick } = record;
  const position = positionOf(select, record);
  const isAmbiguous = position !== undefined && !pathOf(select) && joinsStreams(select, tick);
  return { value, at, position, source: isAmbiguous ? tick.mention(position).source : undefined };
}

/** A record as a sentence first mentions it: with its stream. */
export function firstMention(select: AnySelect, record: Picked): Mention {
  const mention = laterMention(select, record);
  return { ...mention, source: pathOf(select) ?? mention.source };
}
