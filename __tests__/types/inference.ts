// Compiled, never run: each line either type-checks, or is marked as an error that must occur.
import { expect as globalsExpect } from '@jest/globals';
import * as fc from 'fast-check';
import { debounceTime, map, of, switchMap, type Observable } from 'rxjs';
import {
  always,
  and,
  at,
  batchGen,
  bind,
  containsRecord,
  eventually,
  everyRecord,
  fakeService,
  forAllDStream,
  forAllObservable,
  implies,
  monitor,
  named,
  prefixOf,
  runDStream,
  runObservable,
  sameSet,
  scriptedService,
  soFar,
  streamGen,
  until,
} from 'rxjs-ltl';
import type { Batch, Ending, Formula, Letter, LetterOf, ObservableLetter, Prefix, Run, Scenario } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import 'rxjs-ltl/jest';
import { typeOf } from './type-of';

declare const activity: fc.Arbitrary<Prefix<readonly [number, boolean]>>;
const banned = forAllDStream(activity, input => input.pipe(ds.keys()));
const texts = streamGen.events(fc.string());

void banned.assert(
  always(
    implies(
      containsRecord(l => l.input, [15, false]),
      always(l => typeOf(l.output).is<Batch<number>>(), 5),
    ),
    10,
  ),
);
void banned.assert(
  and(
    bind(({ output }) =>
      until(
        l => l.output.length >= output.length,
        named(
          'done',
          at(
            l => l.output,
            ids => typeOf(ids).is<Batch<number>>(),
          ),
        ),
      ),
    ),
    everyRecord(
      l => l.input,
      ([id]) => eventually(l => l.output.includes(id)),
    ),
    soFar(
      l => l.output,
      ids => typeOf(ids).is<readonly number[]>(),
    ),
  ),
);
// @ts-expect-error -- a record of the wrong type
void banned.assert(always(containsRecord(l => l.input, [15, 'no'])));
// @ts-expect-error -- a record of the wrong type
void banned.assert(containsRecord(l => l.output, '15'));
void banned.assert(
  sameSet(
    l => l.output,
    // @ts-expect-error -- records of different types
    l => l.input,
  ),
);
// @ts-expect-error -- a DStream's letter has no subscribers
void banned.assert(always(l => l.subscribers === 1));
// @ts-expect-error -- not a boolean
void banned.assert(always(l => l.output.length));
// @ts-expect-error -- a formula about other letters
void banned.assert(always((l: string) => l === ''));
// @ts-expect-error -- an unknown option
void banned.assert(() => true, { runs: 1 });
// @ts-expect-error -- a DStream must emit batches
forAllDStream(activity, input => input.pipe(map(batch => batch.length)));
// @ts-expect-error -- a batch generator is no stream generator
forAllDStream(batchGen.of(fc.nat()), input => input);
// @ts-expect-error -- the subject must return an observable
forAllObservable(texts, () => 1);

typeOf(banned).is<
  Scenario<Prefix<readonly [number, boolean]>, Letter<Batch<readonly [number, boolean]>, Batch<number>>>
>();
export const apart: Formula<LetterOf<typeof banned>> = always(l => l.output.includes(1));

void forAllDStream(activity, ds.count()).assert(l => typeOf(l.output).is<Batch<number>>());
void forAllObservable(texts, debounceTime(3)).assert(
  l => typeOf(l.output).is<readonly string[]>() && typeOf(l.ended.output).is<Ending>(),
);

void forAllDStream({ a: activity, b: texts }, ({ a, b }) => ({ ids: a.pipe(ds.keys()), texts: b })).assert(
  always(l => typeOf(l.input.b).is<Batch<string>>() && typeOf(l.output.ids).is<Batch<number>>()),
);

interface Outputs {
  lengths: Observable<number>;
}
const searching = forAllObservable(
  { query: texts, search: fakeService((query: string) => query.length) },
  ({ query, search }): Outputs => ({ lengths: query.pipe(switchMap(search)) }),
);
void searching.assert(
  always(
    everyRecord(
      l => l.services.search.answered,
      call =>
        typeOf(call.response).is<number>() &&
        eventually(l => l.output.lengths.includes(call.response) && typeOf(l.subscribers.query).is<number>()),
    ),
  ),
);
// @ts-expect-error -- a service is not an input stream
void searching.assert(l => l.input.search.length > 0);
void searching.check(() => true).then(result => typeOf(result.counterexample!.query).is<Prefix<string>>());

export async function runs(): Promise<void> {
  const plain: Run<ObservableLetter<Batch<string>, Batch<number>>, number> = await runObservable(
    prefixOf({ 3: ['a'] }),
    input => input.pipe(map(text => text.length)),
  );
  expect(plain).toSatisfyFormula(always(l => typeOf(l.input).is<Batch<string>>()));
  expect([1]).not.toSatisfyFormula(always(n => typeOf(n).is<number>()));
  globalsExpect(plain).toSatisfyFormula(l => typeOf(l.output).is<Batch<number>>());
  const counted = await runDStream([['a'], []], ds.count());
  expect(counted).toHaveBatches([[1], [0]]);
  // @ts-expect-error -- records of the wrong type
  expect(counted).toHaveBatches([['1']]);
  const served = await runObservable(
    { ids: [[1], []], api: scriptedService((id: number) => `${id}`, []) },
    ({ ids, api }) => ({ names: ids.pipe(switchMap(api)) }),
  );
  typeOf(served.emissions.names).is<readonly string[]>();
}

typeOf(of([1, 'a']).pipe(ds.filter(value => typeof value === 'string'))).is<ds.DStream<string>>();
typeOf(
  of(['a']).pipe(
    ds.mapToPair(tag => [tag, 1]),
    ds.reduceByKey((a, b) => a + b),
  ),
).is<ds.DStream<readonly [string, number]>>();
of(1).pipe(monitor(always(n => typeOf(n).is<number>())));
streamGen.fromFormula<number>(
  always(batch => typeOf(batch).is<Batch<number>>(), 2),
  batchGen.of(fc.nat()),
);
typeOf(
  streamGen.fromFormula(
    until(
      b => b.length > 0,
      containsRecord(b => b, 15),
      10,
    ),
    batchGen.of(fc.nat()),
  ),
).is<fc.Arbitrary<Prefix<number>>>();
