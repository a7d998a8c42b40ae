import { isArray, isObject } from '../../values/kinds.js';

type Select = (letter: unknown) => unknown;

interface Event {
  readonly source: string;
  readonly name?: string;
  readonly kind: string;
  readonly value: unknown;
}

/** The same shape, with nothing in its lists. */
function blank(part: unknown): unknown {
  if (isArray(part)) return [];
  return isObject(part) ? Object.fromEntries(Object.entries(part).map(([key, field]) => [key, blank(field)])) : part;
}

function withField(object: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  return key === undefined
    ? value
    : { ...(object as object), [key]: withField((object as Record<string, unknown>)[key], rest, value) };
}

/** The letter as it would be had only one thing happened in its tick, for each thing in turn. */
function split(letter: Record<string, unknown>, events: readonly Event[]): unknown[] {
  const { input, output, services, latest, timers } = letter;
  const empty = { ...letter, latest, timers, input: blank(input), output: blank(output), services: blank(services) };
  return events.map(event => {
    const { source, name, kind, value } = event;
    const path = [source, ...(name === undefined ? [] : [name]), ...(source === 'services' ? [kind] : [])];
    return withField({ ...empty, events: [event] }, kind === 'ended' ? ['nothing'] : path, [value]);
  });
}

/** For each record that a selector picks, the position of its event; undefined if it does not go event by event. */
function positionsOf(select: Select, count: number, letters: readonly unknown[]): number[] | undefined {
  try {
    const positions = letters.flatMap((letter, position) => (select(letter) as unknown[]).map(() => position));
    return positions.length === count ? positions : undefined;
  } catch {
    return undefined;
  }
}

/**
 * For each answer of a letter, how many of its requests came before it; undefined if the letter does not say.
 * A selector may filter and map, so it is asked about each event of the tick on its own.
 */
export function requestsBefore(
  letter: unknown,
  selects: readonly [Select, Select],
  counts: readonly [number, number],
): number[] | undefined {
  const events =
    isObject(letter) && !Object.keys(letter).includes('events') ? (letter.events as Event[] | undefined) : undefined;
  if (!isArray(events) || !('subscribers' in (letter as object))) return undefined;
  const letters = split(letter as Record<string, unknown>, events);
  const [requests, answers] = selects.map((select, side) => positionsOf(select, counts[side], letters));
  let before = 0;
  return (
    requests &&
    answers?.map(position => {
      while (requests[before] <= position) before++;
      return before;
    })
  );
}
