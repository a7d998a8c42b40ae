import { truncate } from './print.js';
import { shown, type Show } from './show.js';

/** How far into a value a difference is looked for. */
const LONGEST_TEXT = 100_000;
/** How many characters stay before a difference. */
const LEAD = 20;
const MOST_DIFFERENCES = 3;

function firstDifference(a: string, b: string): number {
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
    const places = new Set(texts.filter(other => other !== text).map(other => firstDifference(text, other)));
    // Those near the start show anyway.
    const far = [...places].filter(place => place > width / (MOST_DIFFERENCES + 1)).sort((a, b) => a - b);
    return far.some(place => place > width - LEAD)
      ? excerpts(text, far.slice(-MOST_DIFFERENCES), width)
      : truncate(text, width);
  });
}
