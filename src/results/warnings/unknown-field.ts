import { SOMETIMES_IN_ENTRY } from '../../fakes/core/event-types.js';
import { isFakeEvent, typeOfEvent } from '../../fakes/fake-kinds.js';
import { siteOf } from '../../host/call-site.js';
import { cureForRead, placeOf } from '../../logic/syntax/letter-reads.js';
import { printKey } from '../../printing/print.js';
import { isArray } from '../../values/kinds.js';
import { likelyRemark, remark, warning, type Doubt } from '../../warnings/warning.js';
import { ANY_INDEX, type FieldSpy, type Miss } from '../field-spy.js';
import { kindOfStream } from '../nested-streams.js';
import { isAboutErrors } from '../spoiling/value-spoiler.js';

/** Shorter names are too often alike on purpose; with one letter replaced, so are `state` and `stale`. */
const SHORTEST_NAME = 4;
const SHORTEST_WITH_REPLACEMENT = 6;
const OPTIONAL_PARTS = ['services', 'holdings', 'open', 'openCalls', 'connected'];
const SOMETIMES_IN_EVENT = ['name', 'shownAs'];
/** The parts of a letter whose fields are the names of streams or fakes. */
const BY_NAME = /^l(\.latest|\.ended)?\.(input|output|services|subscribers)$/;
const SMALL_LETTERS = /^[a-z]+$/;
const CURE = 'Correct the name; npx tsc --noEmit finds such mistakes.';

/**
 * Whether two names differ by one small letter inside them that is added, left out, swapped or replaced. Names that
 * are alike on purpose differ otherwise: `item` and `items`, `user_id` and `userId`, `minX` and `minY`.
 */
function isSlip(written: string, meant: string): boolean {
  const [longer, shorter] = [written, meant].sort((a, b) => b.length - a.length);
  let at = 0;
  while (at < longer.length && longer[at] === shorter[at]) at++;
  if (longer.length < SHORTEST_NAME || at === 0 || at >= longer.length - 1) return false;
  if (longer.length > shorter.length)
    return SMALL_LETTERS.test(longer[at]) && longer.slice(at + 1) === shorter.slice(at);
  const isSwap = longer[at] === shorter[at + 1] && longer[at + 1] === shorter[at];
  const rest = at + (isSwap ? 2 : 1);
  if (!isSwap && (longer.length < SHORTEST_WITH_REPLACEMENT || !SMALL_LETTERS.test(longer[at] + shorter[at])))
    return false;
  return longer.slice(rest) === shorter.slice(rest);
}

/** Whether the holder is one of the letter's own parts, which always have the same fields. */
function isInLetter({ letter, part: { keys } }: Miss): boolean {
  const [field, side, ...rest] = keys;
  if (side === undefined) return true;
  if (field === 'services' || side === 'services') return rest.length <= 1;
  return rest.length === 0 && !isArray(Reflect.get(letter, field === 'latest' || field === 'ended' ? side : field));
}

/** Whether the letters of another scenario could have it, so that a formula which serves both may ask. */
function isOptional({ path, holder, key }: Miss): boolean {
  return (
    !isArray(holder) && key !== 'length' && (BY_NAME.test(path) || OPTIONAL_PARTS.includes(key) || isFakeEvent(key))
  );
}

/** Whether the holder is an event, or an entry in a list of a fake, and none of its kind has such a field. */
function isInNoEntry({ part: { keys }, key }: Miss, input: unknown): boolean {
  if (keys[0] === 'events') return keys.length === 2 && !SOMETIMES_IN_EVENT.includes(key);
  const [source, name, kind, index] = keys[0] === 'latest' ? [...keys.slice(1), ANY_INDEX] : keys;
  const isEntry = source === 'services' && index === ANY_INDEX && keys.length === 4;
  return isEntry && !typeOfEvent(input, { source, name, kind })?.isValue && !SOMETIMES_IN_ENTRY.includes(key);
}

/** Why a read has to be a mistake. Where a field may be missing with good reason, it takes a name that looks misspelt. */
function mistakeIn(miss: Miss, input: unknown): string | undefined {
  const { letter, path, holder, key, part } = miss;
  if (isInLetter(miss) && (!isOptional(miss) || placeOf(key, letter, path))) return cureForRead(miss);
  const nested = part.fields.size === 0 && kindOfStream(holder);
  if (nested)
    return `${path} is ${nested}, and has no ${printKey(key)}. In the subject, use switchMap or concatMap in place of map.`;
  // A function that also reads what is there may be trying several names.
  const meant = Object.getOwnPropertyNames(holder).find(name => isSlip(key, name) && !part.fields.has(name));
  if (meant !== undefined) return `${path} has no ${printKey(key)}. Did you mean ${printKey(meant)}?`;
  return part.fields.size === 0 && isInNoEntry(miss, input) ? cureForRead(miss) : undefined;
}

/** `unknown-field`, for the fields that no read found. `input` is that of any case. */
export function unknownFields({ root, found }: FieldSpy, input: unknown): Doubt[] {
  const misses = root.all.flatMap(({ misses, fields }) => [...misses.values()].filter(({ key }) => !fields.has(key)));
  return misses.flatMap(miss => {
    if (found.has(miss.key) && !isInLetter(miss)) return [];
    // Our own code, and that of libraries, asks objects for all sorts of fields.
    if (siteOf(miss.place)?.includes('node_modules') !== false) return [];
    const mistake = mistakeIn(miss, input);
    if (mistake !== undefined)
      return [warning('unknown-field', mistake, `That read gave undefined. ${CURE}`, miss.place)];
    const seen = `In the few cases that were read again, ${cureForRead(miss)}`;
    const cure = 'That read gave undefined. If the field should be there, correct its name.';
    const isAllThatIsRead = miss.part.fields.size === 0 && !isAboutErrors(miss.key);
    return [(isAllThatIsRead ? likelyRemark : remark)('unknown-field', seen, cure, miss.place)];
  });
}
