import type { Observable, OperatorFunction } from 'rxjs';

/** A discretized stream: an observable of batches, each an array of records. */
export type DStream<T> = Observable<readonly T[]>;

/** A pipeable operator from one DStream to another. */
export type DStreamOperator<A, B> = OperatorFunction<readonly A[], readonly B[]>;

/** A keyed record. Keys compare by value. */
export type Pair<K, V> = readonly [K, V];

/** Combines two values into one. It should be associative, and must not change its arguments. */
export type Reducer<V> = (a: V, b: V) => V;
