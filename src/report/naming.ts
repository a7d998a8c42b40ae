import { escapeControls, ownText, print, printKey, truncate } from '../printing/print.js';
import { ownForm, shown, type Show } from '../printing/show.js';
import { placeOfDifference } from '../printing/show-apart.js';
import { equal } from '../values/equality.js';
import { classNameOf, fieldOf, isObject, isPlainObject, kindOf } from '../values/kinds.js';
import type { TimelineEvent } from './lanes.js';

const LONGEST_VALUE = 360;
const MOST_FOOTNOTES = 8;
const MOST_SAMPLES = 50;
const MOST_FIELDS = 200;
const DEEPEST_FIELD = 3;
/** How much of the start that texts share is kept before the place where they differ. */
const LEAD_IN = 6;

type Fields = Map<string, string>;

function fieldsOf(value: unknown, path = '', depth = 0, fields: Fields = new Map()): Fields {
  const hasFields =
    isObject(value) &&
    ownText(value) === undefined &&
    depth < DEEPEST_FIELD &&
    (kindOf(value) === 'Object' || (depth === 0 && (kindOf(value) === 'Array' || kindOf(value) === 'Error')));
  if (!hasFields) return fields.set(path, print(value, LONGEST_VALUE));
  for (const key of Object.keys(value).slice(0, MOST_FIELDS - fields.size))
    fieldsOf(fieldOf(value, key), path ? `${path}.${printKey(key)}` : printKey(key), depth + 1, fields);
  return fields;
}

/** A text without most of the start that it shares with others. */
function tailOf(text: string, others: readonly string[], width: number): string {
  const different = others.filter(other => other !== text);
  let shared = 0;
  while (different.length > 0 && shared < text.length && different.every(other => other[shared] === text[shared]))
    shared++;
  return truncate(text.length > width && shared > 2 * LEAD_IN ? `…${text.slice(shared - LEAD_IN)}` : text, width);
}

/** A value by the fields that tell it from the others of its row. */
function briefly(value: unknown, row: readonly Fields[], width: number): string {
  const fields = fieldsOf(value);
  const othersAt = (path: string): string[] => row.map(other => other.get(path) ?? '');
  if (fields.has('')) return tailOf(fields.get('')!, othersAt(''), width);
  const variety = (path: string): number => new Set(othersAt(path)).size;
  const telling = [...fields.keys()].filter(path => variety(path) > 1).sort((a, b) => variety(b) - variety(a));
  if (telling.length === 0) return print(value, width);
  const room = width - '{ , … }'.length;
  const parts = telling.map(
    path => `${path}: ${tailOf(fields.get(path)!, othersAt(path), Math.max(8, room - path.length - 2))}`,
  );
  while (parts.length > 1 && parts.join(', ').length > room) parts.pop();
  const text = `{ ${parts.join(', ')}, … }`;
  const named = isPlainObject(value) ? text : `${escapeControls(classNameOf(value as object))} ${text}`;
  return truncate(named.length <= width ? named : text, width);
}

/** Gives the values of one picture their texts. One that is too long is told apart from its neighbours, and given in full below. */
export class Naming {
  /** Whether any value had to be shortened. */
  shortened = false;
  /** The long values, in the order of their numbers. */
  private readonly noted: { value: unknown; text: string; isCut: boolean }[] = [];
  private readonly rows = new Map<string, Fields[]>();

  constructor(
    private readonly timelineEvents: readonly TimelineEvent[],
    private readonly show: Show | undefined,
    /** Batches have too many records for each to be given in full; there only those that the verdict rests on are. */
    private readonly deservesFootnote: (value: unknown) => boolean,
  ) {}

  /** The values in full. One that is cut even here says where it differs from an earlier one that reads the same. */
  get footnotes(): string[] {
    return this.noted.map(({ value, text, isCut }, index) => {
      const twin = this.noted.findIndex(other => other.text === text);
      const place = isCut && twin < index ? placeOfDifference(value, this.noted[twin].value) : undefined;
      return `[${index + 1}] ${place === undefined ? text : `It first differs from [${twin + 1}] ${place}`}`;
    });
  }

  /** An event's value, however long it is. */
  fullText({ value }: TimelineEvent): string {
    return shown(value, LONGEST_VALUE, this.show);
  }

  /** The same within a width. */
  textOf(timelineEvent: TimelineEvent, width: number): string {
    const own = ownForm(timelineEvent.value, this.show);
    const full = this.fullText(timelineEvent);
    if (full.length <= width) return full;
    this.shortened = true;
    const mark = this.markOf(timelineEvent.value, full);
    return (
      (own === undefined
        ? briefly(timelineEvent.value, this.rowOf(timelineEvent), width - mark.length)
        : truncate(own, width - mark.length)) + mark
    );
  }

  /** The number of a value's footnote, if it has one or can still get one. */
  private markOf(value: unknown, text: string): string {
    const { noted } = this;
    const index = noted.findIndex(other => other.text === text && (!other.isCut || equal(other.value, value)));
    if (index >= 0) return ` [${index + 1}]`;
    if (noted.length === MOST_FOOTNOTES || !this.deservesFootnote(value)) return '';
    return ` [${noted.push({ value, text, isCut: text.endsWith('…') })}]`;
  }

  private rowOf({ lane, kind }: TimelineEvent): Fields[] {
    const key = `${lane.name} ${kind}`;
    const isNeighbour = (other: TimelineEvent): boolean => other.lane === lane && other.kind === kind;
    if (!this.rows.has(key))
      this.rows.set(
        key,
        this.timelineEvents
          .filter(isNeighbour)
          .slice(-MOST_SAMPLES)
          .map(({ value }) => fieldsOf(value)),
      );
    return this.rows.get(key)!;
  }
}
