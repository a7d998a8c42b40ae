import type { Ending } from '../prefix/prefix.js';
import type { ServiceActivity } from '../fakes/service-script.js';
import type { Trace } from '../run/trace.js';
import type { Word } from '../run/word.js';
import { plural } from '../values/print.js';

/** One thing that happened in a tick. */
export interface Happening {
  readonly kind: 'record' | 'complete' | 'error' | 'call' | 'note';
  /** The words before its value, if it needs any. */
  readonly label?: string;
  readonly value?: unknown;
}

/** One input, service or output through time. */
export interface Lane {
  readonly name: string;
  readonly role: 'input' | 'service' | 'output';
  readonly at: (tick: number) => Happening[];
}

interface AnyLetter {
  readonly input: unknown;
  readonly output: unknown;
  readonly ended?: { readonly input: unknown; readonly output: unknown };
  readonly subscribers?: unknown;
  readonly services?: Record<string, ServiceActivity<unknown, unknown>>;
}

function streamLane(word: Word, role: 'input' | 'output', name: string | undefined): Lane {
  const pick = <T>(side: unknown): T | undefined =>
    (name === undefined ? side : (side as Record<string, unknown> | undefined)?.[name]) as T;
  const at = (tick: number): Happening[] => {
    const [before, letter] = [word.at(tick - 1) as AnyLetter | undefined, word.at(tick) as AnyLetter];
    const happenings = (pick<unknown[]>(letter[role]) ?? []).map((value): Happening => ({ kind: 'record', value }));
    const ending = pick<Ending>(letter.ended?.[role]);
    if (ending && !pick(before?.ended?.[role])) {
      happenings.push(
        ending.kind === 'C'
          ? { kind: 'complete', label: 'complete' }
          : { kind: 'error', label: 'error', value: ending.error },
      );
    }
    const subscribers = pick<number>(letter.subscribers);
    const expected = pick<number>(before?.subscribers) ?? Math.max(1, subscribers ?? 0);
    if (role === 'input' && !ending && subscribers !== undefined && subscribers !== expected) {
      happenings.push({ kind: 'note', label: `(${plural(subscribers, 'subscriber')})` });
    }
    return happenings;
  };
  return { name: name === undefined ? role : `${role}.${name}`, role, at };
}

function serviceLane(word: Word, name: string): Lane {
  const at = (tick: number): Happening[] => {
    const { started, answered, failed, cancelled } = (word.at(tick) as AnyLetter).services![name];
    const happenings: [id: number, happening: Happening][] = [
      ...started.map(({ id, request }): [number, Happening] => [
        id,
        { kind: 'call', label: `call #${id}`, ...(request !== undefined && { value: request }) },
      ]),
      ...answered.map(({ id, response }): [number, Happening] => [
        id,
        { kind: 'record', label: `answer #${id}`, value: response },
      ]),
      ...failed.map(({ id, error }): [number, Happening] => [
        id,
        { kind: 'error', label: `fail #${id}`, value: error },
      ]),
      ...cancelled.map(({ id }): [number, Happening] => [id, { kind: 'complete', label: `cancel #${id}` }]),
    ];
    return happenings.sort(([a], [b]) => a - b).map(([, happening]) => happening);
  };
  return { name: `services.${name}`, role: 'service', at };
}

/** The lanes of a case, named as its letters name them. */
export function lanesOf({ shape, word }: Trace): Lane[] {
  return [
    ...(shape.inputs ?? [undefined]).map(name => streamLane(word, 'input', name)),
    ...shape.services.map(name => serviceLane(word, name)),
    ...(shape.outputs ?? [undefined]).map(name => streamLane(word, 'output', name)),
  ];
}
