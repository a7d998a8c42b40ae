import type { VirtualClock } from '../clock/virtual-clock.js';
import type { Ledger } from '../guard/ledger.js';

/** What a fake needs of the case that it plays in. */
export interface Venue {
  readonly clock: VirtualClock;
  readonly ledger: Ledger;
  readonly settings: { readonly tickMs: number };
  /** How many of the calls that have a script have begun. */
  scriptedCalls: number;
  /** Fails the case. */
  fail(what: string, error: unknown, inTest?: boolean): void;
}
