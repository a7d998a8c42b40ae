import * as fc from 'fast-check';
import { EMPTY, catchError, defer, map, mergeMap, of, throwError } from 'rxjs';
import { always, explore, fakeClient, fakeHttp, httpReply, streamGen } from 'rxjs-ltl';

const digits = streamGen.events(fc.nat(3), { minEvents: 2, maxEvents: 3 });

/** The codes of a pass's warnings, or else whether it has a remark. */
async function doubtOf(scenario) {
  const { warnings, report } = await scenario.check(
    always(() => true),
    { numRuns: 12, seed: 1 },
  );
  return warnings.map(({ code }) => code).join() || (report.includes('Perhaps not checked') ? 'remark' : 'none');
}

test.each([
  ['only 404', () => 404, 'remark'],
  ['404 and 200', path => (path === '/1' ? 200 : 404), 'none'],
  ['only 500', () => 500, 'none'],
])('a server that answers %s', async (_, statusOf, expected) => {
  const http = fakeHttp(({ path }) => httpReply({ status: statusOf(path) }));
  const get = digit => defer(() => fetch(`/${digit}`)).pipe(catchError(() => EMPTY));
  expect(await doubtOf(explore({ digits, http }, ({ digits }) => digits.pipe(mergeMap(get))))).toBe(expected);
});

declare const misspelt: () => never;
const failing = error => () => throwError(() => error);

test.each([
  ['an unknown name', () => misspelt(), 'only-errors'],
  ['that, or the failure of a server', digit => (digit ? misspelt() : failing(new Error('503'))()), 'only-errors'],
  ['that, or a value', digit => (digit ? misspelt() : of(1)), 'none'],
  ['a TypeError', failing(new TypeError('fetch failed')), 'remark'],
  ['a ReferenceError that the test made', failing(new ReferenceError('boom')), 'remark'],
  ['another error', failing(new Error('503')), 'none'],
])('callers that get %s', async (_, serve, expected) =>
  expect(await doubtOf(explore({ client: fakeClient(fc.nat(1)) }, ({ client }) => client(serve)))).toBe(expected),
);

test('callers whose promises reject for an unknown name', async () => {
  const subject = ({ client }) => client.promise(async () => misspelt());
  expect(await doubtOf(explore({ client: fakeClient(fc.nat(1)) }, subject))).toBe('only-errors');
});

const signalOf = value => Object.assign(() => value, { [Symbol('SIGNAL')]: {} });
const signals = [0, 1, 2, 3].map(signalOf);

test.each([
  ['a signal', watch => watch(() => signals[0]), 'unseen-value'],
  ['a function', watch => watch(() => Math.abs), 'remark'],
  ['a signal that is called later', watch => watch(() => signals[0]).pipe(map(signal => signal())), 'none'],
  ['which signal is in use', (watch, state) => watch(() => signals[state.digit]), 'none'],
])('an output that watches %s', async (_, output, expected) => {
  const scenario = explore(digits, (input, { watch }) => {
    const state = { digit: 0 };
    input.subscribe(digit => (state.digit = digit));
    return output(watch, state);
  });
  expect(await doubtOf(scenario)).toBe(expected);
});
