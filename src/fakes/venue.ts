import type { VirtualClock } from '../clock/virtual-clock.js';
import type { Ledger } from '../guard/ledger.js';

/** What can happen at a fake. */
export type FakeEvent = 'started' | 'answered' | 'failed' | 'cancelled' | 'opened' | 'sent' | 'received' | 'closed';

/** The fake that an event belongs to. */
export interface FakeLane {
  readonly source: 'services';
  readonly name: string;
}

/** What a fake needs of the case that it plays in. */
export interface Venue {
  readonly clock: VirtualClock;
  readonly ledger: Ledger;
  readonly settings: { readonly tickMs: number };
  /** Notes an event, whose value is in an array. */
  readonly events: { add(lane: FakeLane, kind: FakeEvent, holder: readonly unknown[], index: number): void };
  /** How many of the calls that have a script have begun. */
  scriptedCalls: number;
  /** Fails the case. */
  fail(what: string, error: unknown, inTest?: boolean): void;
}
