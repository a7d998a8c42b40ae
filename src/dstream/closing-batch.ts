import { shared } from '../host/platform.js';

/**
 * A *closing* batch is the extra one that `eventWindow`, `sessionWindow` and `discretize` emit on completion.
 * Their other batches are `'before-closing'`, and those of any other stream are `'plain'`.
 */
export type BatchKind = 'plain' | 'before-closing' | 'closing';

// The kind is held here while a batch is emitted, since a mark on the array would be lost in the next `map`.
const state = shared<{ kind: BatchKind; subscriptions: number }>('closingBatch', { kind: 'plain', subscriptions: 0 });

/** The kind of the batch that is being emitted. */
export function currentBatchKind(): BatchKind {
  return state.kind;
}

/** Emits a batch, so that all that follows from it synchronously can tell its kind. */
export function emitAs<B>(kind: BatchKind, observer: { next(batch: B): void }, batch: B): void {
  const outer = state.kind;
  state.kind = kind;
  try {
    observer.next(batch);
  } finally {
    state.kind = outer;
  }
}

/** An operator that may emit a closing batch calls this when it is subscribed to. */
export function announceClosingBatch(): void {
  state.subscriptions++;
}

/** Subscribes, and tells whether that reached an operator which may emit a closing batch. */
export function reachesClosingOperator(subscribe: () => void): boolean {
  const before = state.subscriptions;
  subscribe();
  return state.subscriptions > before;
}
