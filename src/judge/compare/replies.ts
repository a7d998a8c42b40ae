import type { Entry } from '../../fakes/core/event-types.js';
import type { Ending } from '../../prefix/prefix.js';
import { canonicalText } from '../../values/canonical-text.js';
import { isPlainObject } from '../../values/kinds.js';

/** A record of a client's or of `drive`'s, as a value or the ending of one caller's own output. */
export interface Reply {
  /** The same for the same caller in two runs. */
  readonly caller: string;
  readonly mayLeave: boolean;
  readonly id: number;
  readonly kind: 'record' | 'ended';
  readonly value: unknown;
}

const KINDS: readonly unknown[] = ['value', 'error', 'complete'];

/** Tells the callers of one run apart. Their replies share an output, whose last value would only say who finished last. */
export class Replies {
  /** A client's callers that have not left. Whether one that left had its answer depends on timing alone. */
  readonly stayed = new Set<string>();
  /** By their ids and requests, since each client counts from 0. */
  private readonly callers = new Map<unknown, Map<unknown, string>>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly copyOf: (value: unknown) => unknown) {}

  /** A client's caller goes by its request, since one that calls from inside a reply may get another id in the other run. */
  noteStart({ id, request }: Entry): void {
    const text = canonicalText(this.copyOf(request));
    const earlier = this.counts.get(text) ?? 0;
    this.counts.set(text, earlier + 1);
    const caller = `${earlier} ${text}`;
    this.callers.set(id, (this.callers.get(id) ?? new Map<unknown, string>()).set(request, caller));
    this.stayed.add(caller);
  }

  noteLeaving({ id, request }: Entry): void {
    this.stayed.delete(this.callers.get(id)!.get(request)!);
  }

  /** The reply that a record of an output is, if it is one. */
  replyIn(record: unknown): Reply | undefined {
    if (!isPlainObject(record) || !KINDS.includes(record.kind) || typeof record.id !== 'number') return undefined;
    const { id, kind, value } = record;
    const isOfDrive = 'method' in record && 'args' in record;
    const caller = isOfDrive ? `${id}` : this.callers.get(id)?.get(record.request);
    if (caller === undefined) return undefined;
    const mayLeave = !isOfDrive;
    if (kind === 'value') return { caller, mayLeave, id, kind: 'record', value };
    const ending: Ending = kind === 'error' ? { kind: 'E', error: value } : { kind: 'C' };
    return { caller, mayLeave, id, kind: 'ended', value: ending };
  }
}
