import { checkOptions } from '../arguments/checks.js';
import { isScript, kindOfFake } from '../fakes/fake-kinds.js';
import { checkTicks, type PrefixExtras } from '../prefix/prefix.js';
import { isStream, prefixOf, toSparse } from '../prefix/sparse.js';
import { printPath } from '../printing/path.js';
import { print } from '../printing/print.js';
import { inputEntries } from '../run/named-inputs.js';
import { OBSERVABLES } from '../run/modes/observables.js';
import { resolveSettings, type RunOptions } from '../run/options.js';
import { isArray, isPlainObject } from '../values/kinds.js';
import { decode, decoderWith, encode, encodeAll } from './codec.js';
import { checkVersion } from './files.js';
import { encodeNetwork, withNetwork } from './network-format.js';

const FORMAT = 'rxjs-ltl/counterexample';
const VERSION = 2;
const LINE_WIDTH = 100;

function mapValues<T>(object: object, project: (value: unknown, key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, project(value, key)]));
}

const placeOf = (name: string | undefined): string => `input${name === undefined ? '' : printPath([name])}`;

/** An input as data. Its own lists and records are new, so that only the user's objects count as shared. */
function dataOf(part: unknown, place: string): object {
  if (isScript(part)) return { kind: part.kind, ...kindOfFake(part).dataOf(part) };
  const { ticks, batches, length, extras } = toSparse(place, part);
  return {
    ticks: checkTicks(`The length of ${place}`, length, 0),
    batches: Object.fromEntries(ticks.map((tick, index) => [tick, [...batches[index]]])),
    ...extras,
    ...(extras.ending && { ending: { ...extras.ending } }),
  };
}

/** Version 1 did not name the kind of a fake. Each has a key that the kinds after it here lack. */
const VERSION_1_KINDS = {
  actions: 'connection',
  pushes: 'server',
  callers: 'client',
  faults: 'clock',
  calls: 'service',
};

function withKind(data: unknown): unknown {
  const kind = isPlainObject(data) && Object.entries(VERSION_1_KINDS).find(([key]) => key in data)?.[1];
  return kind ? { ...data, kind } : data;
}

function fromData(data: unknown): unknown {
  if (isPlainObject(data) && 'kind' in data) {
    const { kind, ...fields } = data;
    if (!isScript(data)) throw new TypeError(`this release has no fake of the kind ${print(kind)}. Upgrade rxjs-ltl`);
    const script = kindOfFake(data).fromData(fields);
    if (!script) throw new TypeError(`${print(fields)} is not a ${data.kind}`);
    return script;
  }
  checkOptions('a stream', data, ['ticks', 'batches', 'ending', 'initial']);
  const { batches, ...rest } = data as PrefixExtras<unknown> & { batches: Record<number, unknown[]>; ticks: number };
  checkTicks('ticks', rest.ticks, 0);
  return prefixOf(batches, rest);
}

/** It stands beside the inputs, since only reports read it. */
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
  const entries = inputEntries(input);
  const { json, shared } = encodeAll(
    entries.map(([name, part]) => dataOf(part, placeOf(name))),
    'case',
    ([index, ...path]) => placeOf(entries[index as number][0]) + printPath(path.slice(path[0] === 'batches' ? 1 : 0)),
  );
  const file = {
    format: FORMAT,
    version: VERSION,
    ...(isStream(input)
      ? { input: json[0] }
      : { inputs: Object.fromEntries(entries.map(([name], index) => [name!, json[index]])) }),
    shared: shared.length > 0 ? shared : undefined,
    network: networkOf(input),
    options: options && encode(options, 'report', 'options'),
  };
  return `${pretty(file)}\n`;
}

/** The case that a file's text holds. It throws if the text is damaged or newer than this release. */
export function parseCounterexample(text: string): KeptCase {
  const json: unknown = JSON.parse(text);
  if (!isPlainObject(json) || json.format !== FORMAT) throw new TypeError(`its format is not ${FORMAT}`);
  checkVersion(json.version, VERSION);
  const decoded = decoderWith(json.shared);
  const decodePart = (part: unknown): unknown => fromData(json.version === 1 ? withKind(decoded(part)) : decoded(part));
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
