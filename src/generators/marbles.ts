import * as fc from 'fast-check';
import { NO_RECORDS, checkTicks, withExtras, type Ending } from '../run/prefix.js';
import { checkDuration, checkOptions, misuse, wrongType } from '../values/checks.js';
import { print } from '../values/print.js';
import { isArbitrary, type StreamArbitrary } from './arbitraries.js';

const OWNER = 'streamGen.fromMarbles';
const TOKENS = /(?<=^|\s)(\d+(?:\.\d+)?)(ms|s|m)(?=\s|$)|\(([^()]*)\)|\S/gu;
const UNIT_MS = { ms: 1, s: 1000, m: 60_000 };

/** The characters of each tick, and the ending's if there is one. */
function parse(marbles: string, tickMs: number): { ticks: (readonly string[])[]; end?: string } {
  const ticks: (readonly string[])[] = [];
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
      const count = checkTicks(`${OWNER}: ${token} in ticks`, (Number(amount) * UNIT_MS[unit as 'ms']) / tickMs, 0);
      for (let tick = 0; tick < count; tick++) ticks.push(NO_RECORDS);
      continue;
    }
    const characters = token === '-' ? [] : [...(group ?? token).replace(/\s/g, '')];
    if (/[|#]/.test(characters.at(-1) ?? '')) end = characters.pop();
    const stray = characters.find(character => '()^!|#-'.includes(character));
    if (stray) reject(`a stray ${stray}`);
    ticks.push(characters);
  }
  return { ticks, end };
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
  const { ticks, end } = parse(marbles, checkDuration(`${OWNER}: tickMs`, options.tickMs ?? 1));
  const ending: Ending =
    end === '|' ? { kind: 'C' } : { kind: 'E', error: 'error' in options ? options.error : 'error' };
  const draws = ticks.flat().map(character => {
    if (values && !(character in values))
      wrongType(`${OWNER}: values`, `an object with the key ${print(character)}`, values);
    const value = values ? values[character] : character;
    return (isArbitrary(value) ? value : fc.constant(value)) as fc.Arbitrary<T>;
  });
  return fc.tuple(...draws).map(drawn => {
    let taken = 0;
    return withExtras(
      ticks.map(characters => characters.map(() => drawn[taken++])),
      end ? { ending } : {},
    );
  });
}
