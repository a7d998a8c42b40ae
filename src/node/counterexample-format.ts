import { checkOptions } from '../arguments/checks.js';
import { isScript, kindOfFake, scriptFromData } from '../fakes/fake-kinds.js';
import { checkTicks, type PrefixExtras } from '../prefix/prefix.js';
import { isStream, prefixOf, toSparse } from '../prefix/sparse.js';
import { OBSERVABLES } from '../run/modes/observables.js';
import { resolveSettings, type RunOptions } from '../run/options.js';
import { isArray, isPlainObject } from '../values/kinds.js';
import { decode, encode } from './codec.js';
import { checkVersion } from './files.js';
import { encodeNetwork, withNetwork } from './network-format.js';

const FORMAT = 'rxjs-ltl/counterexample';
const VERSION = 1;
const LINE_WIDTH = 100;

function mapValues<T>(object: object, project: (value: unknown, key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, project(value, key)]));
}

function encodePart(part: unknown, place: string): unknown {
  if (isScript(part)) return encode(kindOfFake(part).dataOf(part), place);
  const { ticks, batches, length, extras } = toSparse(place, part);
  return {
    ticks: checkTicks(`The length of ${place}`, length, 0),
    batches: Object.fromEntries(ticks.map((tick, index) => [tick, encode(batches[index], `${place}[${tick}]`)])),
    ...(encode(extras, place) as object),
  };
}

function decodePart(json: unknown): unknown {
  const part = decode(json);
  const script = isPlainObject(part) ? scriptFromData(part) : undefined;
  if (script) return script;
  checkOptions('a stream', part, ['ticks', 'batches', 'ending', 'initial']);
  const { batches, ...rest } = part as PrefixExtras<unknown> & { batches: Record<number, unknown[]>; ticks: number };
  checkTicks('ticks', rest.ticks, 0);
  return prefixOf(batches, rest);
}

/** It stands beside the inputs, since earlier releases refuse a stream with a field that they do not know. */
function networkOf(input: unknown): unknown {
  if (isStream(input)) return encodeNetwork(input);
  const byName = mapValues(input as object, encodeNetwork);
  return Object.values(byName).some(json => json !== undefined) ? byName : undefined;
}

/** JSON in which whatever fits on a line is on one. */
function pretty(json: unknown, margin = ''): string {
  const line = JSON.stringify(json);
  if (margin.length + line.length <= LINE_WIDTH - 20 || typeof json !== 'object' || json === null) return line;
  const inner = `${margin}  `;
  const parts = Object.entries(json).filter(([, value]) => value !== undefined);
  const body = parts.map(
    ([key, value]) => `${inner}${isArray(json) ? '' : `${JSON.stringify(key)}: `}${pretty(value, inner)}`,
  );
  return `${isArray(json) ? '[' : '{'}\n${body.join(',\n')}\n${margin}${isArray(json) ? ']' : '}'}`;
}

/** What a file holds. */
export interface KeptCase {
  readonly input: unknown;
  readonly options?: RunOptions;
}

/** The text of the file for a case. */
export function formatCounterexample({ input, options }: KeptCase): string {
  const body = isStream(input)
    ? { input: encodePart(input, 'input') }
    : { inputs: mapValues(input as object, (part, name) => encodePart(part, `input.${name}`)) };
  return `${pretty({ format: FORMAT, version: VERSION, ...body, network: networkOf(input), ...(options && { options: encode(options, 'options') }) })}\n`;
}

/** The case that a file's text holds. It throws if the text is damaged or newer than this release. */
export function parseCounterexample(text: string): KeptCase {
  const json: unknown = JSON.parse(text);
  if (!isPlainObject(json) || json.format !== FORMAT) throw new TypeError(`its format is not ${FORMAT}`);
  checkVersion(json.version, VERSION);
  const extra = 'options' in json && {
    options: resolveSettings('its options', OBSERVABLES, decode(json.options) as RunOptions).given,
  };
  if (isPlainObject(json.inputs) && !('input' in json)) {
    const networks = new Map(Object.entries(json.network ?? {}));
    return {
      input: mapValues(json.inputs, (part, name) => withNetwork(decodePart(part), networks.get(name))),
      ...extra,
    };
  }
  const input = 'inputs' in json ? undefined : json.input && decodePart(json.input);
  if (!isStream(input)) throw new TypeError('it needs either one input or named inputs');
  return { input: withNetwork(input, json.network), ...extra };
}
