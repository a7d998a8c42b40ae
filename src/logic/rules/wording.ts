import { plural } from '../../printing/print.js';
import { equal } from '../../values/equality.js';
import type { Statement, Timed, When } from '../syntax/rule-definition.js';

/** A record in a sentence, with the stream that it came from if that is worth saying. */
export interface Mention extends Timed {
  readonly source?: string;
}

type Parts = Statement['parts'];

const AROUND_A_DIFFERENCE = 2;

/** A record as it is first mentioned. */
export const from = (source: string | undefined, { value, at }: Timed): Mention => ({ value, at, source });

/** Statements, one after the other. */
export const joined = (...statements: readonly Statement[]): Statement => ({
  parts: statements.flatMap(({ parts }) => parts),
  records: statements.flatMap(({ records }) => records),
});

/** Builds a statement. A record in it reads as `"b" (input.query, 301 ms)`. */
export function state(texts: TemplateStringsArray, ...holes: (string | number | When | Mention)[]): Statement {
  const parts: Parts[number][] = [texts[0]];
  const records: Timed[] = [];
  holes.forEach((hole, index) => {
    if (typeof hole !== 'object') parts.push(`${hole}`);
    else if (!('at' in hole)) parts.push(hole);
    else {
      parts.push({ value: hole.value }, ` (${hole.source ? `${hole.source}, ` : ''}`, hole.at, ')');
      records.push(hole);
    }
    parts.push(texts[index + 1]);
  });
  return { parts, records };
}

/** Where two lists first differ, or -1. */
export function firstDifference(actual: readonly unknown[], expected: readonly unknown[]): number {
  const index = actual.findIndex((value, position) => position >= expected.length || !equal(value, expected[position]));
  return index < 0 && actual.length < expected.length ? actual.length : index;
}

/** Lines that show how two lists differ, each begun by a line feed. What they share at either end is cut short. */
export function diff(
  actual: readonly unknown[],
  expected: readonly unknown[],
  names: readonly [actual: string, expected: string],
): Parts {
  const start = firstDifference(actual, expected);
  let shared = 0;
  while (
    shared < Math.min(actual.length, expected.length) - start &&
    equal(actual.at(-1 - shared), expected.at(-1 - shared))
  )
    shared++;
  const lines = (mark: string, values: readonly unknown[], most: number): Parts => [
    ...values.slice(0, most).flatMap(value => [`\n${mark} `, { value }]),
    ...(values.length > most ? [`\n${mark} … ${plural(values.length - most, 'more record')}`] : []),
  ];
  const context = Math.max(0, start - AROUND_A_DIFFERENCE);
  return [
    `\n- ${names[1]}, + ${names[0]}:`,
    ...(context > 0 ? [`\n  … ${plural(context, 'equal record')}`] : []),
    ...lines(' ', actual.slice(context, start), AROUND_A_DIFFERENCE),
    ...lines('-', expected.slice(start, expected.length - shared), 4),
    ...lines('+', actual.slice(start, actual.length - shared), 4),
    ...lines(' ', actual.slice(actual.length - shared), AROUND_A_DIFFERENCE),
  ];
}
