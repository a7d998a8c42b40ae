const DAY_MS = 86_400_000;
const NS_PER_MS = 1_000_000n;
const SECOND = 1_000_000_000n;
const MINUTE = 60n * SECOND;
const HOUR = 60n * MINUTE;

// Dashes and colons are optional, as in the basic format.
const DATE =
  /(?<year>\d{4}|[+-]\d{6})(?<dash>-?)(?:(?<month>\d\d)\k<dash>(?<day>\d\d)|(?<ordinal>\d{3})|W(?<week>\d\d)\k<dash>(?<weekday>[1-7]))/;
const TIME = /(?<hour>\d\d)(?:(?<colon>:?)(?<minute>\d\d)(?:\k<colon>(?<second>\d\d))?)?(?:[.,](?<fraction>\d+))?/;
const OFFSET = /(?:UTC|GMT)?(?<sign>[+\u2212-])(?<zoneHour>[01]\d|2[0-3])(?::?(?<zoneMinute>[0-5]\d))?/;
// Java and Temporal add the zone's name in brackets, which the offset makes needless.
const ISO = new RegExp(
  `^${DATE.source}(?:[T ]${TIME.source} ?(?:(?<zone>Z|UTC|GMT|${OFFSET.source})(?:\\[[\\w/+:-]+\\])?)?)?$`,
  'i',
);

type Fields = Partial<Record<string, string>>;

function dateOf(year: number, month: number, day: number): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

/** The start of the day; undefined if there is no such day, since a `Date` would roll 30 February over into March. */
function midnightOf({ year: yearText, month, day, ordinal, week, weekday }: Fields): number | undefined {
  const year = Number(yearText);
  if (week === undefined) {
    const date = dateOf(year, Number(month ?? 1), Number(day ?? ordinal));
    const exists = date.getUTCFullYear() === year && (!month || date.getUTCMonth() + 1 === Number(month));
    return exists ? date.getTime() : undefined;
  }
  // Week 1 has 4 January, and each week belongs to the year of its Thursday.
  const thursday = dateOf(year, 1, 8 - (dateOf(year, 1, 4).getUTCDay() || 7) + 7 * (Number(week) - 1));
  return thursday.getUTCFullYear() === year ? thursday.getTime() + (Number(weekday) - 4) * DAY_MS : undefined;
}

function timeOfDay({ hour = '0', minute, second, fraction = '0' }: Fields): bigint | undefined {
  if (Number(minute) > 59 || Number(second) > 60) return undefined;
  const wholeMinutes = BigInt(hour) * HOUR + BigInt(minute ?? 0) * MINUTE;
  const part = (BigInt(fraction) * (second ? SECOND : minute ? MINUTE : HOUR)) / 10n ** BigInt(fraction.length);
  // A leap second takes no time, so that what follows it is not earlier.
  const ns = wholeMinutes + (second === '60' ? MINUTE : BigInt(second ?? 0) * SECOND + part);
  return ns <= 24n * HOUR ? ns : undefined;
}

/** A day, or a day and a time, in ISO 8601, as nanoseconds since 1970. Without a zone it is taken as UTC. */
export function parseIso(text: string): { ns: bigint; hasZone: boolean } | undefined {
  const fields: Fields | undefined = ISO.exec(text)?.groups;
  if (!fields) return undefined;
  const midnight = midnightOf(fields);
  const time = timeOfDay(fields);
  if (midnight === undefined || time === undefined) return undefined;
  const offset = BigInt(fields.zoneHour ?? 0) * HOUR + BigInt(fields.zoneMinute ?? 0) * MINUTE;
  const ns = BigInt(midnight) * NS_PER_MS + time + (fields.sign === '+' ? -offset : offset);
  return { ns, hasZone: fields.zone !== undefined };
}
