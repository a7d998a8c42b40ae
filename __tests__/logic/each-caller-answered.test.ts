import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  evaluate,
  explain,
  explore,
  fakeClient,
  not,
  rules,
  runObservable,
  scriptedClient,
  scriptedService,
} from 'rxjs-ltl';
import { runs } from '../support/histories';

const client = l => l.services.client;
const REPLIES = {
  value: rx.of('v'),
  error: rx.throwError(() => 'e'),
  nothing: rx.EMPTY,
  never: rx.NEVER,
  open: rx.NEVER.pipe(rx.startWith('v')),
};
const serve = ({ reply, ms }) => (ms === 0 ? REPLIES[reply] : rx.timer(ms).pipe(rx.mergeMap(() => REPLIES[reply])));
const runWith = (callers, options?) =>
  runObservable({ client: scriptedClient(callers) }, ({ client }) => client(serve), options);
const caller = (reply, ms, after = 0) => ({ after, request: { reply, ms } });

test('against a model on arrays', () => {
  // Replies come after even times and callers leave after odd ones, so those never tie.
  const callers = fc.array(
    fc.record({
      after: fc.nat(3),
      request: fc.record({
        reply: fc.constantFrom('value', 'value', ...Object.keys(REPLIES)),
        ms: fc.constantFrom(0, 2, 4, 6),
      }),
      leaveAfter: fc.constantFrom(undefined, undefined, 'value', 1, 3, 5),
    }),
    { maxLength: 4 },
  );
  return fc.assert(
    fc.asyncProperty(callers, fc.option(fc.nat(6), { nil: undefined }), async (script, limit) => {
      const expected = script.every(({ request: { reply, ms }, leaveAfter }) => {
        const leaves = typeof leaveAfter === 'number' ? leaveAfter : Infinity;
        const waits = Math.min(leaves, reply === 'never' ? Infinity : ms);
        return waits <= (limit ?? 1000) && !(reply === 'nothing' && ms < leaves);
      });
      const run = await runWith(script, { quietTicks: 'forever' });
      const rule = rules.eachCallerAnswered(client, { within: limit === undefined ? undefined : { ms: limit } });
      expect([run.check(rule).value, run.check(not(rule)).value]).toEqual([`${expected}`, `${!expected}`]);
    }),
    runs(400),
  );
});

test.each([
  [
    'nothing',
    undefined,
    /the reply to the caller \{ id: 1, .*\(services.client, 2 ms\) completed at 7 ms without a value/,
  ],
  ['never', undefined, /the caller \{ id: 1, .* never got a value or an error/],
  ['value', { ms: 4 }, /the caller \{ id: 1, .* got no value or error within 4 ms/],
])('a failure names the caller whose reply is %s', async (reply, within, message) => {
  const run = await runWith([caller('value', 3), caller(reply, 5, 2)]);
  expect(explain(run.check(rules.eachCallerAnswered(client, { within })))).toMatch(message);
});

test('before waives the callers that still wait', async () => {
  const run = await runWith([caller('never', 0), caller('error', 1), caller('nothing', 1)]);
  const values = ['failed', 'completed'].map(
    list => run.check(rules.eachCallerAnswered(client, { before: l => client(l)[list] })).value,
  );
  expect(values).toEqual(['true', 'true']);
  expect(run.check(rules.eachCallerAnswered(client, { before: () => false })).value).toBe('false');
});

test('in long ticks, and beside a heartbeat', async () => {
  const rule = rules.eachCallerAnswered(client, { within: { ms: 150 } });
  const inLongTicks = async ms => (await runWith([caller('value', ms, 1)], { tickMs: 100 })).check(rule).value;
  expect([await inLongTicks(150), await inLongTicks(200)]).toEqual(['true', 'false']);

  const besideBeats = async reply => {
    const subject = ({ client }) => rx.merge(client(serve), rx.interval(10));
    const run = await runObservable({ client: scriptedClient([caller(reply, 300)]) }, subject, {
      watchFor: { ms: 1000 },
    });
    return run.check(rules.eachCallerAnswered(client)).value;
  };
  expect([await besideBeats('value'), await besideBeats('never')]).toEqual(['true', 'false']);
});

test('it holds only the callers that wait, up to a limit', () => {
  const none = { started: [], received: [], failed: [], cancelled: [], completed: [] };
  const word = answers =>
    Array.from({ length: 100 }, (_, id) => ({ ...none, started: [{ id }], received: answers ? [{ id: id - 3 }] : [] }));
  const rule = rules.eachCallerAnswered(l => l, { within: { ms: 1000 } });
  expect(explain(evaluate(rule, word(true), { maxPending: 1 }))).toMatch(/caller \{ id: 97 \}.* still waiting/);
  expect(() => evaluate(rule, word(false), { maxPending: 1 })).toThrow(/more than 25 callers/);
});

test('it refuses what is no client, and is vacuous without a caller', async () => {
  const run = await runObservable({ api: scriptedService(() => 1, []) }, ({ api }) => api(0));
  expect(() => run.check(rules.eachCallerAnswered(l => l.services.api))).toThrow(/Pick a fakeClient/);
  expect(() => run.check(rules.eachCallerAnswered(l => l.services.apy))).toThrow(/Did you mean l.services.api/);
  const nobody = explore({ client: fakeClient(fc.nat(), { maxEvents: 0 }) }, ({ client }) => client(() => rx.EMPTY));
  await expect(nobody.assert(rules.eachCallerAnswered(client), { numRuns: 3, warnings: 'fail' })).rejects.toThrow(
    /never had a caller/,
  );
});
