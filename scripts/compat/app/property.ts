import * as fc from 'fast-check';
import { Observable, concatMap, debounceTime, delay, mergeMap, switchMap, tap } from 'rxjs';
import {
  always,
  batchGen,
  eventually,
  everyRecord,
  explore,
  fakeService,
  forAllDStream,
  forAllObservable,
  operatorLaws,
  rules,
  runObservable,
  streamGen,
} from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { containsRecord } from 'rxjs-ltl/logic';
import { ensure } from './ensure.js';
import { verifyHttp } from './http.js';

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

const numbers = streamGen.events(fc.nat(9));
const anything = always(() => true);

async function verifyExploring(): Promise<void> {
  const halfAnHour = (n: number) =>
    new Observable<number>(subscriber => {
      const handle = setTimeout(() => subscriber.next(n), 1_800_000);
      return () => clearTimeout(handle);
    });
  const answered = rules.eachAnswered<{ input: readonly number[]; output: readonly number[] }, number, number>(
    l => l.input,
    l => l.output,
  );
  const right = await explore(numbers, mergeMap(halfAnHour)).check(answered);
  ensure('a global timer', [right.passed, right.explored?.durations], [true, [1_800_000]]);
  ensure('its loss', (await explore(numbers, switchMap(halfAnHour)).check(answered)).passed, false);
  await operatorLaws(fc.nat(), () => debounceTime(300)).assert();

  const rejecting = explore(
    numbers,
    tap<number>(() => void Promise.reject(new Error('unhandled'))),
  );
  ensure('a rejection', ((await rejecting.check(anything)).error as Error | undefined)?.message, 'unhandled');
}

/** jsdom has no `crypto.subtle`. */
async function verifyRuntime(): Promise<void> {
  const hash = async (n: number) => (await crypto.subtle?.digest('SHA-256', new Uint8Array(n)), Date.now());
  const draw = async (n: number) => [
    await hash(n),
    await hash(n),
    Math.random(),
    crypto.getRandomValues(new Uint8Array(1))[0],
  ];
  const run = () => runObservable([[], [1, 2]], concatMap(draw), { virtualGlobals: { seed: 1 }, warnings: 'fail' });
  const { emissions } = await run();
  ensure(
    'real work',
    emissions.map(each => each.slice(0, 2)),
    [
      [1, 1],
      [1, 1],
    ],
  );
  ensure('chance', (await run()).emissions, emissions);
}

/** fast-check 5 has turned these into plugins. */
async function verifyOptions(): Promise<void> {
  const calls = { reported: 0 };
  fc.configureGlobal({ numRuns: 5, seed: 1 });
  const result = await forAllObservable(numbers, delay<number>(1)).check(anything, {
    ...{
      reporter: () => void calls.reported++,
      timeout: 60_000,
      interruptAfterTimeLimit: 60_000,
      ignoreEqualValues: true,
    },
    examples: [[[[1]]]],
  });
  ensure('the options of fast-check', [result.passed, calls.reported], [true, 1]);
}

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
  await verifyExploring();
  await verifyRuntime();
  await verifyHttp();
  await verifyOptions();
  return 'verified';
}
