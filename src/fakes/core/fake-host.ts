import type { VirtualClock } from '../../clock/virtual-time/virtual-clock.js';
import type { RecordSnapshots } from '../../snapshots/record-snapshots.js';

/** The fake that an event belongs to. */
export interface FakeLane {
  readonly source: 'services';
  readonly name: string;
  /** The text of the event's value at that moment, if no snapshot could keep it. */
  readonly shownAs?: string;
}

/** What a fake needs of the case that it plays in. */
export interface FakeHost {
  readonly clock: VirtualClock;
  readonly snapshots: RecordSnapshots;
  readonly settings: { readonly tickMs: number };
  /** Notes an event, whose value is in an array, and what the fake shows after it. */
  readonly events: {
    add(
      lane: FakeLane,
      kind: string,
      holder: readonly unknown[],
      index: number,
      idleActivity: object,
      isUnlisted?: boolean,
    ): void;
  };
  /** Which entry of its script a call gets, if not that of its number. */
  readonly placeOfCall?: (fake: string, call: { readonly id: number; readonly request: unknown }) => number | undefined;
  /** The state that the subject shows through `watch`. */
  readonly polls: { run(): unknown };
  readonly ownSubscriptions: { readonly isSubscribing: boolean };
  readonly steps: { readonly isRecording: boolean; allowFor(records: number): void };
  readonly warnings: {
    noteArbitraryResponse(fake: string): void;
    noteStatus(fake: string, request: unknown, status: number): void;
    noteReply(client: string, reply: { kind: string; value?: unknown }): void;
  };
  readonly errors: { fail(what: string, error: unknown, inTest?: boolean): void };
}
