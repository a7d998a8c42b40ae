import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { checkChoice, checkDuration, checkOptions, checkWhole, wrongType } from '../arguments/checks.js';
import { published } from '../generators/sparse-arbitraries.js';
import { checkTicks, type Ending, type Prefix } from '../prefix/prefix.js';
import { sparseFrom, timedRecords, type Sparse } from '../prefix/sparse.js';
import { print } from '../printing/print.js';
import { isPlainObject } from '../values/kinds.js';
import { decode } from './codec.js';
import { checkPath, checkVersion, decodeText } from './files.js';
import { entriesOf, losesDigits, withAllDigits } from './log-entries.js';
import { TIME_UNITS, looksLikeDate, parseTime, type LogTime } from './log-time.js';
import { RECORDING_HEADER } from './record.js';

/** How a recording, or another JSON log, becomes a prefix. */
export interface LogOptions {
  /** The length of a tick; the default is 1. Run the case with the same. */
  tickMs?: number;
  /** The name of the time field, or a function that gives the time. By default, whichever usual name the log has. */
  time?: string | ((entry: Record<string, unknown>) => number | string);
  /** The unit of numeric times. Without it they are milliseconds, and those that look like another unit are an error. */
  timeUnit?: keyof typeof TIME_UNITS;
  /** Whether to sort the entries by time. Without it, time that goes backwards is an error. */
  sort?: boolean;
}

interface Event {
  readonly line: number;
  readonly time: LogTime;
  /** The time as the log has it, unless that is a recording. */
  readonly written?: unknown;
  readonly value?: unknown;
  readonly ending?: Ending;
}

const LOG_OPTIONS = ['tickMs', 'time', 'timeUnit', 'sort'];
/** The decimal digits that a floating-point number is sure of. */
const EXACT_DIGITS = 15;
const TIME_FIELDS = /^(time|timestamp|@timestamp|ts)$/i;

function timeFieldOf(entry: Record<string, unknown>, time: string | undefined): string {
  const fields = Object.keys(entry).filter(key => (time === undefined ? TIME_FIELDS.test(key) : key === time));
  if (fields.length === 1) return fields[0];
  const problem =
    fields.length > 1
      ? `it has several time fields, ${fields.join(' and ')}`
      : `it has no ${time === undefined ? 'time' : print(time)} field among ${print(Object.keys(entry))}`;
  throw new TypeError(`${problem}. Name the right one with the time option`);
}

function recordedEvent(entry: Record<string, unknown>): Omit<Event, 'line'> {
  const time = parseTime(entry.time, 'ms');
  if (entry.ended === 'complete') return { time, ending: { kind: 'C' } };
  if (entry.ended === 'error') return { time, ending: { kind: 'E', error: decode(entry.error) } };
  if (!('value' in entry)) throw new TypeError('it has neither a value nor an ending');
  return { time, value: decode(entry.value) };
}

/** `exact` is the same entry with its long numbers as strings. */
function loggedEvent(
  entry: Record<string, unknown>,
  exact: Record<string, unknown>,
  options: LogOptions,
): Omit<Event, 'line'> {
  const { time, timeUnit } = options;
  if (typeof time === 'function') {
    const written = time(entry);
    return { time: parseTime(written, timeUnit), written, value: exact };
  }
  const field = timeFieldOf(entry, time);
  const written = exact[field];
  // A time in nanoseconds is no id, and stays a number.
  return {
    time: parseTime(written, timeUnit),
    written,
    value: exact === entry ? entry : { ...exact, [field]: entry[field] },
  };
}

function eventsOf(text: string, options: LogOptions): Event[] {
  const entries = entriesOf(text);
  // For the whole log, so that an id does not stay a number where it happens to fit one.
  const needsStrings = entries.some(losesDigits);
  let isRecording = false;
  return entries.flatMap(entry => {
    const { line, json } = entry;
    try {
      if (!isPlainObject(json)) throw new TypeError(`${print(json)} is not an object with a time`);
      if (json.format === RECORDING_HEADER.format) {
        checkVersion(json.version, RECORDING_HEADER.version);
        isRecording = true;
        return [];
      }
      if (isRecording) return { line, ...recordedEvent(json) };
      return { line, ...loggedEvent(json, needsStrings ? (withAllDigits(entry) as typeof json) : json, options) };
    } catch (cause) {
      throw new TypeError(`line ${line}: ${(cause as Error).message}`, { cause });
    }
  });
}

function checkTimes(events: readonly Event[], { timeUnit }: LogOptions): void {
  if (events.length === 0) throw new RangeError('it has no entries');
  const [first] = events;
  const numeric = events.filter(({ written }) => !Number.isNaN(Number(written)));
  if (timeUnit === undefined && numeric.length > 0 && numeric.every(({ written }) => looksLikeDate(written))) {
    const cure = "Put dashes in a date with a function as the time option, or set timeUnit to 'ms'";
    throw new RangeError(
      `line ${numeric[0].line}: the time ${print(numeric[0].written)} may be a date or a number. ${cure}`,
    );
  }
  const odd = events.find(({ time }) => time.form !== first.time.form);
  if (odd)
    throw new RangeError(
      `line ${odd.line}: times with and without a zone are mixed. Add the zone with a function as the time option`,
    );
}

/** How many whole ticks fit in a time. The quotient is rounded first, since 0.3 / 0.1 is just under 3. */
function ticksIn(ns: bigint, tickMs: number): number {
  return Math.floor(Number((Number(ns) / Number(TIME_UNITS.ms) / tickMs).toPrecision(EXACT_DIGITS)));
}

function toPrefix(events: Event[], tickMs: number, sort: boolean): Sparse<unknown> {
  if (sort) events.sort((a, b) => Number(a.time.ns - b.time.ns));
  const timed: [number, unknown][] = [];
  let tick = 0;
  events.forEach((event, index) => {
    if (index > 0 && event.time.ns < events[index - 1].time.ns)
      throw new RangeError(`line ${event.line}: time goes backwards. Pass sort: true to put the entries in order`);
    tick = ticksIn(event.time.ns - events[0].time.ns, tickMs);
    checkTicks(`line ${event.line}: the time since the first entry`, tick + 1, 1);
    if (!event.ending) timed.push([tick, event.value]);
  });
  // An earlier ending belongs to an earlier subscription that recorded to the same file.
  const { ending } = events[events.length - 1];
  return sparseFrom(timed, tick + 1).with(ending ? { ending } : {});
}

function read(owner: string, path: string, options: LogOptions): Sparse<unknown> {
  checkPath(`${owner}: the file`, path);
  checkChoice(`${owner}: timeUnit`, options.timeUnit, Object.keys(TIME_UNITS));
  checkChoice(`${owner}: sort`, options.sort, [true, false]);
  if (!['undefined', 'string', 'function'].includes(typeof options.time))
    wrongType(`${owner}: time`, 'a field name or a function', options.time);
  const tickMs = checkDuration(`${owner}: tickMs`, options.tickMs ?? 1);
  try {
    const events = eventsOf(decodeText(readFileSync(path)), options);
    checkTimes(events, options);
    return toPrefix(events, tickMs, options.sort === true);
  } catch (cause) {
    throw new Error(`Cannot read the log ${path}: ${(cause as Error).message.replace(/\.$/, '')}.`, { cause });
  }
}

/**
 * Reads a file from `recordTo`, or any JSON array or JSON Lines log whose entries have a time, as one prefix.
 * Tick 0 starts at the first entry. A recording gives its values and its ending; another log gives its whole entries.
 * `T` is taken on trust.
 */
export function readLog<T = unknown>(path: string, options: LogOptions = {}): Prefix<T> {
  checkOptions('readLog', options, LOG_OPTIONS);
  return read('readLog', path, options).toPrefix() as Prefix<T>;
}

/**
 * Generates excerpts of a log: up to `maxEvents` consecutive records, by default 50, with their recorded gaps.
 * They stay open, and shrink by losing records at either end.
 */
export function fromLog<T = unknown>(
  path: string,
  options: LogOptions & { maxEvents?: number } = {},
): fc.Arbitrary<Prefix<T>> {
  checkOptions('fromLog', options, [...LOG_OPTIONS, 'maxEvents']);
  const maxEvents = checkWhole('fromLog: maxEvents', options.maxEvents ?? 50, 1);
  const records = timedRecords(read('fromLog', path, options) as Sparse<T>);
  if (records.length === 0) throw new RangeError(`fromLog: ${path} has no records. Record a stream that emits some.`);
  const most = Math.min(maxEvents, records.length);
  // One number moves the end and the other the start, so that each can shrink towards the records that matter.
  const reach = fc.nat(most - 1);
  const bounds = fc.tuple(fc.noBias(fc.noShrink(fc.nat(records.length - 1))), reach, reach);
  return published(
    bounds.map(([start, toEnd, fromEnd]) => {
      const excerpt = records.slice(start, start + toEnd + 1).slice(-fromEnd - 1);
      return sparseFrom(excerpt.map(([tick, value]) => [tick - excerpt[0][0], value]));
    }),
  );
}
