import { always, rules, runObservable, scriptedClient, scriptedService } from 'rxjs-ltl';

const inputs = { client: scriptedClient([{ after: 0, request: 'a' }]), api: scriptedService(x => x, [{ latency: 2 }]) };
const run = () => runObservable(inputs, ({ client, api }) => client(api));
const IDLE = { started: [], cancelled: [], completed: [], failed: [], open: 1 };

test("a fake's part of a letter looks like a plain object to a predicate, and has its hidden fields", async () => {
  const seen = [];
  (await run()).assert(always(l => seen.push(l.services.client) > 0));
  expect(seen[1]).toStrictEqual(IDLE);
  expect([`${seen[1]}`, JSON.stringify(seen[1])]).toEqual(['[object Object]', JSON.stringify(IDLE)]);
  expect([seen[1].openCalls, seen[2].received]).toEqual([
    [{ id: 0, request: 'a' }],
    [{ id: 0, request: 'a', message: 'a' }],
  ]);
});

test('in the letters of a run it is one', async () => {
  const { client } = (await run()).letters[2].services;
  expect(Object.getPrototypeOf(client)).toBe(Object.prototype);
  expect([Object.keys(client), client.received.length, client.openCalls]).toEqual([Object.keys(IDLE), 1, []]);
});

test('each event of a tick has its own list alone, and `latest` as of then in whatever order that is read', async () => {
  const events = [];
  (await run()).assert(rules.never(l => l.services.api.open === 0 && events.push(l) < 0));
  const shown = events
    .reverse()
    .map(({ services, latest }) => [
      services.client.received.length + services.client.completed.length,
      latest.services.client.received?.message,
      latest.output?.kind,
    ]);
  expect(shown.reverse().slice(1, 6)).toEqual([
    [0, undefined, undefined],
    [1, 'a', undefined],
    [0, 'a', 'value'],
    [1, 'a', 'value'],
    [0, 'a', 'complete'],
  ]);
});
