import { provideHttpClient } from '@angular/common/http';
import * as fc from 'fast-check';
import { always, everyRecord, explore, fakeHttp, named, or, previous, soFar, streamGen, type LetterOf } from 'rxjs-ltl';
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { FaultyTypeahead, Typeahead } from './typeahead';

const typing = streamGen.calls({ setValue: [fc.constantFrom('a', 'ab', 'abc')] });
const http = fakeHttp(({ query }) => ({ query: query['q'] }));

const searching = (Tested: typeof Typeahead) =>
  explore({ typing, http }, ({ typing, http }, context) => {
    const box = testBed(context, { providers: [provideHttpClient(), provideFakeHttp(http)] }).inject(Tested);
    context.drive(box.query, typing);
    return box.results;
  });

type Searching = LetterOf<ReturnType<typeof searching>>;

// A result may come in the very tick of the next request, just before it.
const neverStale = always<Searching>(
  everyRecord(
    l => l.output,
    ({ query }) => {
      const isNewest = soFar(
        (l: Searching) => l.services.http.started,
        calls => calls.at(-1)?.request.query['q'] === query,
      );
      return named('for the newest request', or(isNewest, previous(isNewest)));
    },
  ),
);

test('results are never stale', () => searching(Typeahead).assert(neverStale, { seed: 1, warnings: 'fail' }));

test('mergeMap shows the results of an old query', async () => {
  const { report } = await searching(FaultyTypeahead).check(neverStale, { seed: 1 });
  expect(report).toContain('"for the newest request"');
});
