import { print } from '../printing/print.js';
import { parseIso } from './iso-time.js';

/** How many nanoseconds each unit of a numeric time is. */
export const TIME_UNITS = { s: 1_000_000_000n, ms: 1_000_000n, us: 1000n, ns: 1n };

/** A time, exactly, and the form that it had. Forms cannot be compared unless they are the same. */
export interface LogTime {
  readonly ns: bigint;
  readonly form: 'absolute' | 'without a zone';
}

const DECIMAL = /^([+-]?\d+)(?:\.(\d+))?(?:e([+-]?\d{1,2}))?$/i;
const DATE_IN_DIGITS = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])[0-5]\d([0-5]\d(\.\d+)?)?)?$/;
const MICROSECOND = 1000n;

/** Whether a time could be a number of milliseconds, and also a date such as 20240101 or 20240101100000. */
export const looksLikeDate = (value: unknown): boolean =>
  (typeof value === 'string' || typeof value === 'number') && DATE_IN_DIGITS.test(`${value}`.trim());

function fromDecimal([, whole, fraction = '', exponent = '0']: RegExpExecArray, unit: bigint): bigint {
  const shift = Number(exponent) - fraction.length;
  const scaled = BigInt(whole + fraction) * unit;
  return shift >= 0 ? scaled * 10n ** BigInt(shift) : scaled / 10n ** BigInt(-shift);
}

function toMicroseconds(ns: bigint): bigint {
  const half = ns < 0n ? -MICROSECOND / 2n : MICROSECOND / 2n;
  return ((ns + half) / MICROSECOND) * MICROSECOND;
}

/** Reads an ISO 8601 time or a number. Without a unit, a number is milliseconds, unless it looks like another unit. */
export function parseTime(value: unknown, unit: keyof typeof TIME_UNITS | undefined): LogTime {
  const text = ['string', 'number', 'bigint'].includes(typeof value) ? `${value as string}`.trim() : '';
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const number = Number(text);
    const likely = number >= 1e17 ? 'ns' : number >= 1e14 ? 'us' : number >= 1e8 && number < 1e11 ? 's' : 'ms';
    if (unit === undefined && likely !== 'ms')
      throw new RangeError(`the time ${text} does not look like milliseconds. Set timeUnit, probably to '${likely}'`);
    const ns = fromDecimal(decimal, TIME_UNITS[unit ?? 'ms']);
    // What floating point has added is dropped, so that 4.099999999999999 is 4 ms after 0.1.
    const isFloat = decimal[2] !== undefined || (typeof value === 'number' && !Number.isSafeInteger(value));
    return { ns: isFloat ? toMicroseconds(ns) : ns, form: 'absolute' };
  }
  const time = parseIso(text);
  if (time) return { ns: time.ns, form: time.hasZone ? 'absolute' : 'without a zone' };
  throw new TypeError(
    `the time ${print(value)} is neither a number nor ISO 8601. Convert it with a function as the time option`,
  );
}
