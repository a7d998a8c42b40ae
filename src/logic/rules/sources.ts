import { pathOf } from '../../printing/selector-path.js';
import { equal } from '../../values/equality.js';
import { isArray } from '../../values/kinds.js';
import type { Timed } from '../syntax/rule-definition.js';
import { readsOf } from '../syntax/letter-reads.js';
import type { AnySelect, Tick } from './tick.js';
import { from, type Mention } from './wording.js';

/** A record that a selector picked, with what a report needs to find its stream. */
export interface Picked extends Timed {
  readonly tick: Tick;
  /** Its place among what was picked from that tick. */
  readonly place: number;
}

/** The stream of a record, if its selector joins several. */
function sourceAmongSeveral(select: AnySelect, { value, tick, place }: Picked): string | undefined {
  const lists = new Set(readsOf(select, tick.letter).flatMap(({ holder, path }) => (isArray(holder) ? [path] : [])));
  if (lists.size < 2) return undefined;
  const { values, positions } = tick.inOrder(select, tick.select('A rule', select));
  // The rule may have had them in the selector's order.
  const position = positions?.[equal(values[place], value) ? place : values.findIndex(each => equal(each, value))];
  return position === undefined ? undefined : tick.mention(position).source;
}

/** A record as a sentence first mentions it: with its stream. */
export const firstMention = (select: AnySelect, record: Picked): Mention =>
  from(pathOf(select) ?? sourceAmongSeveral(select, record), record);

/** Another record of the same selector: with its stream only if that may be another. */
export const laterMention = (select: AnySelect, record: Picked): Mention =>
  from(pathOf(select) ? undefined : sourceAmongSeveral(select, record), record);
