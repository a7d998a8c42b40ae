import * as fc from 'fast-check';
import { debounceTime, map } from 'rxjs';
import { prefixOf, streamGen, type Ending, type Prefix, type StreamArbitrary } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';

const numbers = streamGen.events(fc.nat());

export const piped: StreamArbitrary<string>[] = [
  streamGen.pipe(
    numbers,
    ds.map(n => n.toFixed()),
  ),
  streamGen.pipe(
    numbers,
    ds.map(n => n.toFixed()),
    { tickMs: 10 },
  ),
  streamGen.pipe(numbers, batches => batches.pipe(map(batch => [batch.join()])), { tickMs: 10 }),
  streamGen.pipe(
    numbers,
    map(n => n.toFixed()),
    { batches: false },
  ),
  streamGen.pipe(numbers, values => values.pipe(map(n => n.toFixed())), { batches: false, maxTicks: 9 }),
];
export const debounced: StreamArbitrary<number> = streamGen.pipe(numbers, debounceTime(3), { batches: false });
const increment = map((n: number) => n + 1);
// @ts-expect-error An operator on values needs batches: false.
streamGen.pipe(numbers, increment);

export const initial: number | undefined = prefixOf({ 0: [1] }, { initial: 0 }).initial;
export const endings: fc.Arbitrary<Ending> = streamGen.thenComplete(numbers).map(stream => stream.ending);
export const plain: Prefix<number> = [[1], []];
// @ts-expect-error The initial value has the type of the records.
export const wrong: string | undefined = plain.initial;

export const merged: StreamArbitrary<{ id: number; text: string }> = streamGen.mergeMap(numbers, (n, id) =>
  streamGen.events(fc.constant({ id, text: n.toFixed() })),
);
export const single: StreamArbitrary<number> = streamGen.mergeMap(numbers, n => fc.constant([[n]]));
// @ts-expect-error The function returns a generator of streams, not of values.
streamGen.mergeMap(numbers, () => fc.nat());
