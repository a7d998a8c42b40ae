import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { explore, fakeService, rules, streamGen } from 'rxjs-ltl';

const query = streamGen.events(fc.nat(9), { minEvents: 2, maxEvents: 8 });
const FEW = { seed: 1, numRuns: 10 };

test('the calls of twins count in what was explored, each twin by itself', async () => {
  const failing = fakeService(String, { errors: fc.constant('503') });
  const through = (query, api) => query.pipe(rx.switchMap(id => api(id).pipe(rx.catchError(rx.of))));
  const rangesOf = async subject =>
    (await explore({ query, api: failing }, subject).check(rules.agree('a', 'b'), FEW)).explored.ranges.api;
  const twins = await rangesOf(({ query, api }) => ({ a: through(query, api.twin()), b: through(query, api.twin()) }));
  expect(twins.open).toEqual({ min: 1, max: 1 });
  expect(twins.failures.max).toBeGreaterThan(0);
  expect(twins).toEqual(
    await rangesOf(({ query, api }) => ({ a: through(query, api), b: through(query, api.twin()) })),
  );
});
