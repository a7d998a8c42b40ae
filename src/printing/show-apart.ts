import { ABSENT, firstDifference } from '../values/first-difference.js';
import { isObject, kindOf, ownKeys } from '../values/kinds.js';
import { printPath } from './path.js';
import { USUAL_WIDTH, print, truncate } from './print.js';
import { ownForm, shown, type Show } from './show.js';

/** How far into the text of a value a difference is looked for. */
const LONGEST_TEXT = 100_000;
/** How many characters stay before a difference. */
const LEAD = 20;
const MOST_DIFFERENCES = 3;
/** The width of each of the two parts that differ. */
const LONGEST_PART = 60;
/** How many values of each side are searched for the most alike pair, and how much of their texts. */
const MOST_CANDIDATES = 20;
const LONGEST_LIKENESS = 2000;

function sharedStart(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index;
}

/** A text cut to a width, with its start and the stretches around some places, which are in order. */
function excerpts(text: string, places: readonly number[], width: number): string {
  const each = Math.floor(width / (places.length + 1));
  const starts = [0, ...places.map(place => Math.max(0, place - Math.min(LEAD, each >> 1)))];
  return starts
    .map((start, index) => truncate(text.slice(start, starts[index + 1] ?? text.length), each))
    .join('')
    .replace(/…[\udc00-\udfff]/g, '…');
}

/** Values that are read side by side. One that is too long is cut where it is like the others, not where it differs. */
export function shownApart(values: readonly unknown[], width: number, show: Show | undefined): string[] {
  const texts = values.map(value => shown(value, LONGEST_TEXT, show));
  return texts.map(text => {
    if (text.length <= width) return text;
    const places = new Set(texts.filter(other => other !== text).map(other => sharedStart(text, other)));
    // Those near the start show anyway.
    const far = [...places].filter(place => place > width / (MOST_DIFFERENCES + 1)).sort((a, b) => a - b);
    return far.some(place => place > width - LEAD)
      ? excerpts(text, far.slice(-MOST_DIFFERENCES), width)
      : truncate(text, width);
  });
}

/** Where two values first differ, and how: `at .items[40].name: "a" and "b"`. It is undefined if they do so as a whole. */
export function placeOfDifference(a: unknown, b: unknown): string | undefined {
  const place = firstDifference(a, b);
  if (!place) return undefined;
  const places = place.path.length > 0 ? [printPath(place.path)] : [];
  let texts = place.parts.map(part => (part === ABSENT ? 'nothing' : print(part, LONGEST_PART)));
  const [left, right] = place.parts;
  if (typeof left === 'string' && typeof right === 'string' && sharedStart(left, right) > LEAD) {
    const index = sharedStart(left, right);
    places.push(`character ${index}`);
    // Escapes may make the lead six times as long.
    const lead = print(left.slice(index - LEAD, index), Infinity).length > 2 * LEAD ? LEAD / 4 : LEAD;
    texts = [left, right].map(text => `…${print(text.slice(index - lead), LONGEST_PART)}`);
  }
  return places.length > 0 ? `at ${places.join(', ')}: ${texts.join(' and ')}` : undefined;
}

function areAlike(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return typeof a === 'string' && typeof b === 'string';
  if (kindOf(a) !== kindOf(b)) return false;
  return kindOf(a) !== 'Object' || 2 * ownKeys(a).filter(key => key in b).length > ownKeys(a).length;
}

/**
 * A sentence on where two values differ, if a report cuts one of them at this width.
 * It takes one value from each list: the two unequal ones that start most alike.
 */
export function differenceLines(
  these: readonly unknown[],
  those: readonly unknown[],
  width = USUAL_WIDTH,
  show?: Show,
): string[] {
  const [left, right] = [these, those].map(values =>
    values
      .slice(-MOST_CANDIDATES)
      .filter(value => ownForm(value, show) === undefined)
      .map(value => ({ value, text: print(value, LONGEST_LIKENESS) })),
  );
  const pairs = left
    .flatMap(a => right.map(b => ({ a, b, likeness: sharedStart(a.text, b.text) })))
    .filter(({ a, b }) => Math.max(a.text.length, b.text.length) > width && areAlike(a.value, b.value))
    .sort((first, second) => second.likeness - first.likeness);
  const count = these === those ? these.length : these.length + those.length;
  for (const { a, b } of pairs) {
    const place = placeOfDifference(a.value, b.value);
    if (place !== undefined) return [`The ${count > 2 ? 'two most alike' : 'values'} first differ ${place}.`];
  }
  return [];
}
