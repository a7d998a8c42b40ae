import { checkFunction, checkOptions, checkWhole, misuse } from '../arguments/checks.js';
import { announceOperator } from '../host/running-case.js';
import { keyOf } from '../values/equality.js';
import { eachBatchWithState } from './batchwise.js';
import { checkPair, groupPairs, type ByKey } from './by-key.js';
import { KeyStates } from './key-states.js';
import type { DStreamOperator, Pair } from './types.js';

/** Reads the initial pairs once, since an iterator could not serve a second subscription. */
function initialPairs<K, S>(initial: Iterable<Pair<K, S>> = []): [unknown, [K, S]][] {
  return [...initial].map(pair => [keyOf(checkPair(pair)[0]), [pair[0], pair[1]]]);
}

/**
 * Keeps a state for each key, and emits all of them after each batch.
 * `update` runs once a batch for each key that has a state or new values; `undefined` removes the key.
 *
 * @example updateStateByKey((values: readonly number[], sum = 0) => values.reduce((a, b) => a + b, sum))
 */
export function updateStateByKey<K, V, S>(
  update: (values: readonly V[], state: S | undefined, key: K) => S | undefined,
  options: { initial?: Iterable<Pair<K, S>> } = {},
): DStreamOperator<Pair<K, V>, Pair<K, S>> {
  checkFunction('updateStateByKey: update', update);
  checkOptions('updateStateByKey', options, ['initial']);
  const initial = initialPairs(options.initial);
  return eachBatchWithState('updateStateByKey', () => {
    let states: ByKey<K, S> = new Map(initial);
    return batch => {
      const arrived = groupPairs(batch);
      const before = states;
      states = new Map();
      const store = (id: unknown, key: K, state: S | undefined): unknown =>
        state !== undefined && states.set(id, [key, state]);
      before.forEach(([key, state], id) => store(id, key, update(arrived.get(id)?.[1] ?? [], state, key)));
      arrived.forEach(([key, values], id) => before.has(id) || store(id, key, update(values, undefined, key)));
      return [...states.values()];
    };
  });
}

/** The state of one key, during one call of a `mapWithState` function. */
export interface State<S> {
  /** The current state, or undefined if the key has none. */
  readonly value: S | undefined;
  /** Sets the state. */
  update(state: S): void;
  /** Deletes the state. It cannot be updated or removed again in the same call. */
  remove(): void;
}

/** Options of `mapWithState` and `stateSnapshots`. */
export interface StateOptions<K, S, R> {
  /** The states before the first batch. */
  initial?: Iterable<Pair<K, S>>;
  /** A key is removed by the first batch that comes more than this many batches after its last record. */
  timeout?: number;
  /** Called as a key times out. Its result follows the batch's other results. */
  onTimeout?: (key: K, state: S) => R | undefined;
}

type StateFunction<K, V, S, R> = (key: K, value: V, state: State<S>) => R | undefined;

class StateHandle<S> implements State<S> {
  private removed = false;

  constructor(public value: S | undefined) {}

  update(state: S): void {
    this.checkNotRemoved();
    this.value = state;
  }

  remove(): void {
    this.checkNotRemoved();
    this.removed = true;
    this.value = undefined;
  }

  private checkNotRemoved(): void {
    if (this.removed)
      throw misuse(new TypeError('This state has been removed. Call either update or remove, not both.'));
  }
}

function withState<K, V, S, R, Out>(
  owner: string,
  project: StateFunction<K, V, S, R>,
  options: StateOptions<K, S, R>,
  emit: (results: R[], states: KeyStates<K, S>) => readonly Out[],
): DStreamOperator<Pair<K, V>, Out> {
  checkFunction(`${owner}: the projection`, project);
  checkOptions(owner, options, ['initial', 'timeout', 'onTimeout']);
  const { timeout, onTimeout } = options;
  if (timeout !== undefined || onTimeout !== undefined)
    checkWhole(`${owner}: timeout`, timeout, 1, 'It counts batches.');
  if (onTimeout !== undefined) checkFunction(`${owner}: onTimeout`, onTimeout);
  const initial = initialPairs(options.initial);

  return eachBatchWithState(owner, () => {
    const listener = timeout === undefined ? undefined : announceOperator({ timeout });
    const states = new KeyStates<K, S>();
    for (const [id, [key, state]] of initial) states.set(id, key, state, 0);
    return (batch, index) => {
      listener?.noteBatch();
      const results: R[] = [];
      for (const pair of batch) {
        const [key, value] = checkPair(pair);
        const id = keyOf(key);
        const state = new StateHandle(states.get(id));
        const result = project(key, value, state);
        if (result !== undefined) results.push(result);
        if (state.value === undefined) states.delete(id);
        else states.set(id, key, state.value, index);
      }
      for (const [key, state] of states.takeUsedBefore(index - (timeout ?? Infinity))) {
        const result = onTimeout?.(key, state);
        if (result !== undefined) results.push(result);
      }
      return emit(results, states);
    };
  });
}

/** Calls `project` for each record, with its key's state, and emits the results that are not `undefined`. */
export function mapWithState<K, V, S, R>(
  project: StateFunction<K, V, S, R>,
  options: StateOptions<K, S, R> = {},
): DStreamOperator<Pair<K, V>, R> {
  return withState('mapWithState', project, options, results => results);
}

/** As `mapWithState`, but emits every live `[key, state]` after each batch instead of the results. */
export function stateSnapshots<K, V, S>(
  project: StateFunction<K, V, S, unknown>,
  options: StateOptions<K, S, unknown> = {},
): DStreamOperator<Pair<K, V>, Pair<K, S>> {
  return withState('stateSnapshots', project, options, (_, states) => states.toPairs());
}
