import { isObservable, map } from 'rxjs';
import { checkFunction, outOfRange, wrongType } from '../arguments/checks.js';
import { flatten } from '../collections/flatten.js';
import { plural } from '../printing/print.js';
import { checkBatch } from './batchwise.js';
import { groupPairs } from './by-key.js';
import { pairBatches, type Paired } from './pairing.js';
import { checkProjected } from './per-batch.js';
import type { DStream, DStreamOperator, Pair } from './types.js';

/** More would not fit in a heap of 4 GB. */
const MOST_JOINED_RECORDS = 28_000_000;

/** Combines the n-th batches of the source and the others. */
function zipBatches<A, B>(
  owner: string,
  others: DStream<unknown>[],
  combine: (batches: Paired) => readonly B[],
): DStreamOperator<A, B> {
  for (const other of others) if (!isObservable(other)) wrongType(`${owner}: the other stream`, 'an observable', other);
  return source =>
    pairBatches(owner, [source, ...others]).pipe(
      map(batches => combine(batches.map(batch => checkBatch(owner, batch)))),
    );
}

/** Concatenates the n-th batches of the source and of the others, in that order. */
export function union<A>(...others: DStream<A>[]): DStreamOperator<A, A> {
  return zipBatches('union', others, batches => flatten(batches) as A[]);
}

/** Replaces the n-th batches of the source and of the other stream with their projection. */
export function transformWith<A, B, C>(
  other: DStream<B>,
  project: (a: readonly A[], b: readonly B[]) => readonly C[],
): DStreamOperator<A, C> {
  checkFunction('transformWith: the projection', project);
  return zipBatches('transformWith', [other], ([a, b]) => checkProjected('transformWith', project(a as A[], b as B[])));
}

type Cogrouped<K, V, W> = Pair<K, Pair<readonly V[], readonly W[]>>;

function cogroupBatches<K, V, W>([left, right]: Paired): Cogrouped<K, V, W>[] {
  const lefts = groupPairs(left as Pair<K, V>[]);
  const rights = groupPairs(right as Pair<K, W>[]);
  const groups = [...lefts].map(([id, [key, values]]): Cogrouped<K, V, W> => [
    key,
    [values, rights.get(id)?.[1] ?? []],
  ]);
  for (const [id, [key, values]] of rights) if (!lefts.has(id)) groups.push([key, [[], values]]);
  return groups;
}

/** Emits, for each pair of batches, one record for each key in either, with its values from both sides. */
export function cogroup<K, V, W>(
  other: DStream<Pair<K, W>>,
): DStreamOperator<Pair<K, V>, Pair<K, Pair<readonly V[], readonly W[]>>> {
  return zipBatches('cogroup', [other], cogroupBatches<K, V, W>);
}

type Join<K, V, L, R> = DStreamOperator<Pair<K, V>, Pair<K, Pair<L, R>>>;

/** A join in which an absent left or right side takes the given stand-ins: none, or one `undefined`. */
function joinWith<K, V, L, R>(owner: string, other: DStream<unknown>, noLeft: L[], noRight: R[]): Join<K, V, L, R> {
  return zipBatches(owner, [other], batches => {
    const groups = cogroupBatches<K, L, R>(batches);
    let count = 0;
    for (const [, [lefts, rights]] of groups)
      count += (lefts.length || noLeft.length) * (rights.length || noRight.length);
    if (count > MOST_JOINED_RECORDS) {
      const cure = 'A join gives every combination for a repeated key. Reduce by key first, or use cogroup.';
      outOfRange(`${owner}: a joined batch`, `at most ${plural(MOST_JOINED_RECORDS, 'record')}`, count, cure);
    }
    const joined: Pair<K, Pair<L, R>>[] = [];
    for (const [key, [lefts, rights]] of groups)
      for (const left of lefts.length > 0 ? lefts : noLeft)
        for (const right of rights.length > 0 ? rights : noRight) joined.push([key, [left, right]]);
    return joined;
  });
}

/** Emits, for each pair of batches, every combination of a left and a right value with equal keys. */
export function join<K, V, W>(other: DStream<Pair<K, W>>): Join<K, V, V, W> {
  return joinWith('join', other, [], []);
}

/** As `join`, but a key that only the source has is kept, with `undefined` on the right. */
export function leftOuterJoin<K, V, W>(other: DStream<Pair<K, W>>): Join<K, V, V, W | undefined> {
  return joinWith('leftOuterJoin', other, [], [undefined]);
}

/** As `join`, but a key that only the other stream has is kept, with `undefined` on the left. */
export function rightOuterJoin<K, V, W>(other: DStream<Pair<K, W>>): Join<K, V, V | undefined, W> {
  return joinWith('rightOuterJoin', other, [undefined], []);
}

/** As `join`, but a key that only one side has is kept, with `undefined` on the other. */
export function fullOuterJoin<K, V, W>(other: DStream<Pair<K, W>>): Join<K, V, V | undefined, W | undefined> {
  return joinWith('fullOuterJoin', other, [undefined], [undefined]);
}
