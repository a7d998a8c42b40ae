import * as fc from 'fast-check';
import { delay, mergeMap, switchMap } from 'rxjs';
import {
  always,
  batchGen,
  eventually,
  everyRecord,
  fakeService,
  forAllDStream,
  forAllObservable,
  streamGen,
} from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { containsRecord } from 'rxjs-ltl/logic';

function ensure(what: string, actual: unknown, expected: unknown): void {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) throw new Error(`${what}: got ${JSON.stringify(actual)}`);
}

const checkAnswers = (flatten: typeof switchMap) =>
  forAllObservable({ ids: streamGen.events(fc.nat(9)), api: fakeService((id: number) => id) }, ({ ids, api }) =>
    ids.pipe(
      delay(3),
      flatten(id => api.promise(id)),
    ),
  ).check(
    always(
      everyRecord(
        l => l.input.ids,
        id =>
          eventually(
            containsRecord(l => l.output, id),
            { ms: 13 },
          ),
      ),
    ),
  );

/** Uses the clock, promises, the shrinking of our own arbitraries, and fast-check's global configuration. */
export async function verify(): Promise<string> {
  fc.configureGlobal({ numRuns: 50, seed: 1 });
  ensure('the right pipeline', (await checkAnswers(mergeMap)).counts, { true: 50, false: 0, inconclusive: 0 });
  const faulty = await checkAnswers(switchMap);
  ensure('the faulty pipeline', [faulty.passed, faulty.counterexample?.ids.flat().length], [false, 2]);

  const words = streamGen.fromFormula<number>(
    eventually(batch => batch.length > 0, 5),
    batchGen.ofN(1, fc.nat(99)),
  );
  const counting = forAllDStream(words, input => input.pipe(ds.count()));
  ensure('a shrunk word', (await counting.check(always(l => l.output[0] === 0))).counterexample, [[0]]);
  await fc.assert(counting.property(always(l => l.output[0] === l.input.length)));
  ensure('a mistake', await counting.check(l => l.output as never).catch((error: Error) => error.name), 'TypeError');
  return 'verified';
}
