import { concatMap, delay, firstValueFrom, from, map, mergeMap, timer, timestamp } from 'rxjs';
import { runObservable } from 'rxjs-ltl';

async function* twice(value) {
  yield value;
  await firstValueFrom(timer(3));
  yield value;
}

async function slowly(value) {
  for (let turn = 0; turn < 100; turn++) await null;
  return value;
}

const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));

/** Pipelines, with what they emit for `a` at 0 ms and `b` at 5 ms. */
export const promiseCases = [
  ['an async function', source => source.pipe(mergeMap(slowly), delay(2)), ['a@2', 'b@7']],
  [
    'a promise after a timer',
    source =>
      source.pipe(
        delay(2),
        concatMap(value => from(Promise.resolve(value))),
      ),
    ['a@2', 'b@7'],
  ],
  ['an async iterable', source => source.pipe(mergeMap(twice)), ['a@0', 'a@3', 'b@5', 'b@8']],
  [
    'setTimeout and Date',
    source => source.pipe(mergeMap(async () => (await sleep(4), `${Date.now()}/${new Date().getTime()}`))),
    ['4/4@4', '9/9@9'],
    { virtualGlobals: true },
  ],
];

export async function expectTiming(_name, pipeline, expected, options) {
  const stamped = source =>
    pipeline(source).pipe(
      timestamp(),
      map(({ value, timestamp }) => `${value}@${timestamp}`),
    );
  expect((await runObservable([['a'], [], [], [], [], ['b']], stamped, options)).emissions).toEqual(expected);
}
