import { escapeControls, print, printFunction, printKey, truncate } from '../../printing/print.js';
import { canonicalText } from '../../values/canonical-text.js';
import { describe, holdsValues } from '../../values/description.js';
import { classNameOf, fieldOf, hasMethod, isArray, isObject, isPlainObject, ownKeys } from '../../values/kinds.js';
import { kindFor } from '../../values/parts.js';

/** What tells an offer from others in every run, although its objects and functions are made anew in each. */
export interface Appearance {
  readonly key: string;
  /** Set if it is not plain data, so that only this text can be written down. */
  readonly shownAs?: string;
}

/** One thing that a user can choose. */
export interface Offer extends Appearance {
  readonly value: unknown;
  /** How many offers before it have its key. */
  readonly nth: number;
}

/** Anything deeper is taken to be a cycle. */
const DEEPEST_DATA = 40;
/** Further in, an object tends to lead to the whole application. */
const DEEPEST_TEXT = 2;
const LONGEST_TEXT = 300;
const LONGEST_ELEMENT_TEXT = 60;
const NAMING_ATTRIBUTES = ['data-testid', 'aria-label', 'name'];

/** Whether code and files can hold a value without any class of the user's. */
function isData(value: unknown, depth = 0): boolean {
  if (!isObject(value)) return typeof value !== 'function' && typeof value !== 'symbol';
  const kind = kindFor(value);
  if (!kind || depth === DEEPEST_DATA) return false;
  const { prototype, parts, extras } = describe(value, kind);
  return !prototype && (holdsValues(kind) ? [...parts, ...extras] : extras).every(part => isData(part, depth + 1));
}

/** An id is the last resort, since frameworks number theirs with a counter that outlives the case. */
function elementText(element: Record<string, unknown>, tag: string): string {
  const attribute = (name: string): string => {
    const value = hasMethod(element, 'getAttribute')
      ? (element as { getAttribute(name: string): unknown }).getAttribute(name)
      : element[name];
    return value ? ` ${name}=${print(value)}` : '';
  };
  const { textContent } = element;
  const text = typeof textContent === 'string' ? textContent.replace(/\s+/g, ' ').trim() : '';
  const attributes = NAMING_ATTRIBUTES.map(attribute).join('') || (text ? '' : attribute('id'));
  return escapeControls(`<${tag}${attributes}>${truncate(text, LONGEST_ELEMENT_TEXT)}</${tag}>`);
}

function textOf(value: unknown, depth: number): string {
  if (typeof value === 'function') return printFunction(value as () => unknown);
  if (!isObject(value) || isData(value)) return print(value, LONGEST_TEXT);
  const tagName = fieldOf(value, 'tagName');
  if (typeof tagName === 'string' && !isPlainObject(value)) return elementText(value, tagName.toLowerCase());
  const className = escapeControls(classNameOf(value));
  if (depth === DEEPEST_TEXT) return `[${className}]`;
  if (isArray(value)) return `[${value.map(part => textOf(part, depth + 1)).join(', ')}]`;
  if (kindFor(value)?.name !== 'Object') return print(value, LONGEST_TEXT);
  const fields = ownKeys(value).map(key => `${printKey(key)}: ${textOf(fieldOf(value, key), depth + 1)}`);
  return `${isPlainObject(value) ? '' : `${className} `}${fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}'}`;
}

/** The appearance of whatever has this text. */
export const appearanceOfText = (shownAs: string): Appearance => ({ key: `shown as ${shownAs}`, shownAs });

/** Plain data goes by its value, and anything else by a text. */
export function appearanceOf(value: unknown): Appearance {
  return isData(value) ? { key: canonicalText(value) } : appearanceOfText(truncate(textOf(value, 0), LONGEST_TEXT));
}

/** The distinct values, each numbered among those that look like it. */
function numbered(values: readonly unknown[]): Offer[] {
  const counts = new Map<string, number>();
  return [...new Set(values)].map(value => {
    const appearance = appearanceOf(value);
    const nth = counts.get(appearance.key) ?? 0;
    counts.set(appearance.key, nth + 1);
    return { ...appearance, value, nth };
  });
}

/**
 * The offers of each list. Those with one `key` and `nth` are one choice: equal data in two lists is, but two elements
 * that look alike are not. Nor are two equal objects in one list, since the subject can tell them apart.
 */
export function offersOf(lists: readonly (readonly unknown[])[]): Offer[][] {
  const all = new Map(numbered(lists.flat()).map(offer => [offer.value, offer]));
  if (lists.length === 1) return [[...all.values()]];
  return lists.map(list => numbered(list).map(offer => (offer.shownAs === undefined ? offer : all.get(offer.value)!)));
}
