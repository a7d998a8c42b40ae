// The README's example.
import * as fc from 'fast-check';
import { debounceTime, mergeMap, switchMap } from 'rxjs';
import { explore, fakeService, rules, streamGen } from 'rxjs-ltl';
import type { Example } from './example';

const query = streamGen.events(fc.lorem(), { repeats: true });
const search = fakeService((query: string) => ({ query }));

/** A search box must not show the results of a query after those of a later one. */
export const typeahead: Example<typeof switchMap> = {
  right: switchMap,
  faulty: mergeMap,
  check: (flatten, options) =>
    explore({ query, search }, ({ query, search }) => query.pipe(debounceTime(300), flatten(search))).check(
      rules.inOrder(
        l => l.input.query,
        l => l.output.map(results => results.query),
      ),
      options,
    ),
};
