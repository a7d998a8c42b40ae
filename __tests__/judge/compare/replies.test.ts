import * as fc from 'fast-check';
import { EMPTY, delay, map, of, tap } from 'rxjs';
import { compare, fakeClient, fakeService, streamGen } from 'rxjs-ltl';
import { casesUpTo, seedsUpTo } from '../../support/long-run';

const settled = { by: 'settled' } as const;
const inputs = { client: fakeClient(fc.nat(3), { maxEvents: 8 }), api: fakeService((key: number) => key * 2) };
const direct = ({ client, api }) => client(key => api(key));

describe("under 'settled', replies count caller by caller", () => {
  test.each([
    ['a wrong value', (api, key) => api(key).pipe(map(() => 'wrong'))],
    ['a wrong value for one request', (api, key) => api(key === 2 ? 3 : key)],
    ['no value', (api, key) => (key === 1 ? EMPTY : api(key))],
  ])('%s is a difference', async (_, serve) => {
    const after = ({ client, api }) => client(key => serve(api, key));
    const { report } = await compare(inputs, direct, after, settled).check({ endOnFailure: true });
    expect(report).toMatch(/In the end, output for call #\d+ settles on/);
  });

  test('a cache is none, whoever leaves or finishes last', async () => {
    const cached = ({ client, api }) => {
      const known = new Map();
      return client(key => (known.has(key) ? of(known.get(key)) : api(key).pipe(tap(value => known.set(key, value)))));
    };
    for (const seed of seedsUpTo(20))
      await compare(inputs, direct, cached, settled).assert({ seed, numRuns: casesUpTo(100, 30), warnings: 'fail' });
  });

  test('and so do those of drive', async () => {
    const calls = streamGen.calls({ get: [fc.nat(3)] }, { maxEvents: 5 });
    const driving =
      get =>
      (made, { drive }) =>
        drive({ get }, made, { subscribe: true });
    const passes = async get =>
      (await compare(calls, driving(of), driving(get), settled).check({ numRuns: 20 })).passed;
    expect([await passes(n => of(n).pipe(delay(9 - n))), await passes(() => of(0))]).toEqual([true, false]);
  });
});

test('a watch of a field that neither subject has is told that it compared nothing', async () => {
  const watching = (input, { watch }) => (input.subscribe(), watch(() => undefined));
  const { warnings } = await compare(streamGen.events(fc.nat()), watching, watching).check({ numRuns: 5 });
  expect(warnings.map(({ code }) => code)).toEqual(['no-output']);
});
