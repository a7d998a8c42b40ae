import type { Ending } from '../prefix/prefix.js';
import type { TickEvent } from '../run/events.js';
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
  readonly events?: readonly TickEvent[];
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

const VERBS: Record<string, [kind: Happening['kind'], verb: string, field?: string]> = {
  started: ['call', 'call', 'request'],
  answered: ['record', 'answer', 'response'],
  failed: ['error', 'fail', 'error'],
  cancelled: ['complete', 'cancel'],
  opened: ['call', 'open'],
  received: ['record', 'message', 'message'],
  sent: ['call', 'send', 'message'],
  closed: ['complete', 'close'],
};

function serviceLane(word: Word, name: string): Lane {
  const at = (tick: number): Happening[] =>
    (word.at(tick) as AnyLetter)
      .events!.filter(event => event.source === 'services' && event.name === name)
      .map(({ kind, value }) => {
        const call = value as Record<string, unknown>;
        const [look, verb, field] = VERBS[kind];
        const hasValue = field !== undefined && (field !== 'request' || call.request !== undefined);
        return { kind: look, label: `${verb} #${call.id as number}`, ...(hasValue && { value: call[field] }) };
      });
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
