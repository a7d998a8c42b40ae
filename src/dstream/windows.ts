import { defer, map, pipe } from 'rxjs';
import { checkFunction, misuse } from '../arguments/checks.js';
import { print } from '../printing/print.js';
import { foldByKey, type ByKey } from './by-key.js';
import { groupByKey, mapToPair, reduceByKey, values } from './keyed.js';
import { filter as keep, reduce } from './per-batch.js';
import { checkWindow, moves, type Move, type Window } from './sliding.js';
import type { DStreamOperator, Pair, Reducer } from './types.js';

const add = (a: number, b: number): number => a + b;
const subtract = (a: number, b: number): number => a - b;

function contents<A>(owner: string, size: Required<Window>): DStreamOperator<A, A> {
  return pipe(
    moves<A>(owner, size),
    map(move => move.contents()),
  );
}

interface Incremental<K, V> {
  readonly reducer: Reducer<V>;
  readonly inverse: Reducer<V>;
  readonly filter?: (pair: Pair<K, V>) => boolean;
}

/** Takes the leaving values out of the totals, then adds the entering ones, as Spark does. */
function applyMove<K, V>(
  totals: ByKey<K, V>,
  move: Move<Pair<K, V>>,
  { reducer, inverse, filter }: Incremental<K, V>,
): void {
  if (move.entering.length === 0 && move.leaving.length === 0 && !filter) return;
  const entering = foldByKey(move.entering, value => value, reducer);
  for (const [id, [key, value]] of foldByKey(move.leaving, value => value, reducer)) {
    const total = totals.get(id);
    // A new pair each time: the old one has been emitted.
    if (total !== undefined) totals.set(id, [key, inverse(total[1], value)]);
    else if (move.overlaps && !entering.has(id)) {
      const problem = `reduceByKeyAndWindow: the filter dropped the key ${print(key)} while it had values in the window.`;
      throw misuse(new RangeError(`${problem} Drop only keys that are gone, or use the filter operator afterwards.`));
    }
  }
  for (const [id, [key, value]] of entering) {
    const total = totals.get(id);
    totals.set(id, [key, total === undefined ? value : reducer(total[1], value)]);
  }
  if (filter) for (const [id, total] of totals) if (!filter(total)) totals.delete(id);
}

function incremental<K, V>(
  owner: string,
  size: Required<Window>,
  functions: Incremental<K, V>,
): DStreamOperator<Pair<K, V>, Pair<K, V>> {
  checkFunction(`${owner}: inverse`, functions.inverse);
  return source =>
    defer(() => {
      const totals: ByKey<K, V> = new Map();
      return source.pipe(
        moves(owner, size),
        map(move => {
          applyMove(totals, move, functions);
          return [...totals.values()];
        }),
      );
    });
}

function incrementalTotal<A, V>(
  owner: string,
  size: Required<Window>,
  valueOf: (record: A) => V,
  functions: Incremental<number, V>,
): DStreamOperator<A, V> {
  return pipe(
    mapToPair((record: A) => [0, valueOf(record)]),
    incremental(owner, size, functions),
    values(),
  );
}

/**
 * Emits, after every `slide` batches, the records of the last `length` batches, oldest first.
 * Nothing is flushed when the source completes.
 *
 * @example window({ length: 3, slide: 2 }) // [a] [b] [c] [d] gives [a, b] [b, c, d]
 */
export function window<A>(size: Window): DStreamOperator<A, A> {
  return contents('window', checkWindow('window', size));
}

/** Emits the number of records in each window. As in Spark, it emits `[]` until the first record arrives. */
export function countByWindow(size: Window): DStreamOperator<unknown, number> {
  const checked = checkWindow('countByWindow', size);
  return incrementalTotal('countByWindow', checked, () => 1, { reducer: add, inverse: subtract });
}

/** Emits each distinct record in the window with the number of its occurrences, which is never zero. */
export function countByValueAndWindow<A>(size: Window): DStreamOperator<A, Pair<A, number>> {
  const checked = checkWindow('countByValueAndWindow', size);
  return pipe(
    mapToPair((record: A) => [record, 1]),
    incremental('countByValueAndWindow', checked, { reducer: add, inverse: subtract, filter: pair => pair[1] !== 0 }),
  );
}

/** Emits each key in the window with all of its values. */
export function groupByKeyAndWindow<K, V>(size: Window): DStreamOperator<Pair<K, V>, Pair<K, readonly V[]>> {
  return pipe(contents<Pair<K, V>>('groupByKeyAndWindow', checkWindow('groupByKeyAndWindow', size)), groupByKey());
}

/**
 * Reduces each window to one record; an empty window gives `[]`.
 * With an `inverse` of the reducer it works incrementally, and an emptied window gives what is left, such as `[0]`.
 */
export function reduceByWindow<A>(
  reducer: Reducer<A>,
  options: Window & { inverse?: Reducer<A> },
): DStreamOperator<A, A> {
  checkFunction('reduceByWindow: the reducer', reducer);
  const size = checkWindow('reduceByWindow', options, ['inverse']);
  const { inverse } = options;
  if (inverse === undefined) return pipe(contents<A>('reduceByWindow', size), reduce(reducer));
  return incrementalTotal('reduceByWindow', size, (record: A) => record, { reducer, inverse });
}

/**
 * Emits each key in the window with its values reduced.
 * With an `inverse` of the reducer it works incrementally, and a key stays after its values have left,
 * until `filter` rejects its pair. The filter must reject only keys that have no values in the window.
 */
export function reduceByKeyAndWindow<K, V>(
  reducer: Reducer<V>,
  options: Window & { inverse?: Reducer<V>; filter?: (pair: Pair<K, V>) => boolean },
): DStreamOperator<Pair<K, V>, Pair<K, V>> {
  const owner = 'reduceByKeyAndWindow';
  checkFunction(`${owner}: the reducer`, reducer);
  const size = checkWindow(owner, options, ['inverse', 'filter']);
  const { inverse, filter } = options;
  if (filter !== undefined) checkFunction(`${owner}: filter`, filter);
  if (inverse !== undefined) return incremental(owner, size, { reducer, inverse, filter });
  return pipe(contents<Pair<K, V>>(owner, size), reduceByKey(reducer), keep(filter ?? (() => true)));
}
