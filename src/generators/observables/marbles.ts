import * as fc from 'fast-check';
import { checkDuration, checkOptions, misuse, outOfRange, wrongType } from '../../arguments/checks.js';
import { checkTicks, type Ending } from '../../prefix/prefix.js';
import { sparseFrom } from '../../prefix/sparse.js';
import { print } from '../../printing/print.js';
import { isArbitrary } from '../../values/kinds.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { oneOfEach } from '../many-draws.js';
import { BATCH_SIZE, sumOfSizes } from '../sizes.js';
import { published } from '../sparse-arbitraries.js';

const OWNER = 'streamGen.fromMarbles';
const TOKENS = /(?<=^|\s)(\d+(?:\.\d+)?)(ms|s|m)(?=\s|$)|\(([^()]*)\)|\S/gu;
const UNIT_MS = { ms: 1, s: 1000, m: 60_000 };

/** The relative error that reading two decimals, multiplying and dividing can add up to. */
const ROUNDING = 2 * Number.EPSILON;

/** A duration in ticks. As a binary fraction, 16.1 times 1000 just misses 16,100. */
function ticksOf(token: string, ms: number, tickMs: number): number {
  const ticks = Math.round(ms / tickMs);
  const what = `${OWNER}: ${token} in ticks`;
  if (Math.abs(ms / tickMs - ticks) <= ROUNDING * ticks) return checkTicks(what, ticks, 0);
  return outOfRange(what, 'a whole number', ms / tickMs, 'Set tickMs to a length that divides it.');
}

/** The characters, each with its tick; the length; and the ending's character if there is one. */
function parse(marbles: string, tickMs: number): { timed: [number, string][]; length: number; end?: string } {
  const timed: [number, string][] = [];
  let length = 0;
  let end: string | undefined;
  const reject = (problem: string): never => {
    throw misuse(
      new SyntaxError(
        `${OWNER}: ${print(marbles)} has ${problem}. Use -, values, (groups), durations, and a final | or #.`,
      ),
    );
  };
  for (const [token, amount, unit, group] of marbles.matchAll(TOKENS)) {
    if (end) reject('something after its ending');
    if (unit !== undefined) {
      length += ticksOf(token, Number(amount) * UNIT_MS[unit as 'ms'], tickMs);
      continue;
    }
    const characters = token === '-' ? [] : [...(group ?? token).replace(/\s/g, '')];
    if (/[|#]/.test(characters.at(-1) ?? '')) end = characters.pop();
    const stray = characters.find(character => '()^!|#-'.includes(character));
    if (stray) reject(`a stray ${stray}`);
    for (const character of characters) timed.push([length, character]);
    length++;
  }
  return { timed, length: checkTicks(`${OWNER}: the length`, length, 0), end };
}

/**
 * Streams with the timing of a marble diagram, one character to a tick. A group such as `(ab)` takes one tick.
 * Each occurrence of a character is a fresh draw from its generator in `values`, or its fixed value there;
 * without `values`, it is the character itself. `tickMs`, by default 1, converts durations such as `300ms`.
 *
 * @example streamGen.fromMarbles('a-(ab) 300ms b|', { a: fc.nat(), b: 0 })
 */
export function fromMarbles<T = string>(
  marbles: string,
  values?: Readonly<Record<string, fc.Arbitrary<T> | T>>,
  options: { tickMs?: number; error?: unknown } = {},
): StreamArbitrary<T> {
  if (typeof marbles !== 'string') wrongType(`${OWNER}: the marbles`, 'a string', marbles);
  checkOptions(OWNER, options, ['tickMs', 'error']);
  const { timed, length, end } = parse(marbles, checkDuration(`${OWNER}: tickMs`, options.tickMs ?? 1));
  const ending: Ending =
    end === '|' ? { kind: 'C' } : { kind: 'E', error: 'error' in options ? options.error : 'error' };
  const draws = timed.map(([, character]) => {
    if (values && !(character in values))
      wrongType(`${OWNER}: values`, `an object with the key ${print(character)}`, values);
    const value = values ? values[character] : character;
    return (isArbitrary(value) ? value : fc.constant(value)) as fc.Arbitrary<T>;
  });
  const placed = oneOfEach(draws).map(drawn =>
    sparseFrom(
      drawn.map((value, index) => [timed[index][0], value]),
      length,
    ),
  );
  const size = BATCH_SIZE * draws.length + sumOfSizes(OWNER, draws);
  return published(end ? placed.map(prefix => prefix.with({ ending })) : placed, size);
}
