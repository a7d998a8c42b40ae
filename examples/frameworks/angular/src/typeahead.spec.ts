import { HttpErrorResponse, provideHttpClient, type HttpRequest } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import * as fc from 'fast-check';
import {
  always,
  everyRecord,
  explore,
  fakeService,
  named,
  or,
  previous,
  soFar,
  streamGen,
  type LetterOf,
} from 'rxjs-ltl';
import { backendOn } from './backend-on';
import { FaultyTypeahead, Typeahead } from './typeahead';

const typing = streamGen.calls({ setValue: [fc.constantFrom('a', 'ab', 'abc')] });
const api = fakeService((request: HttpRequest<unknown>) => ({ query: request.params.get('q') }), {
  errors: fc.constant(new HttpErrorResponse({ status: 503 })),
});

const searching = (Subject: typeof Typeahead) =>
  explore({ typing, api }, ({ typing, api }, { drive, onTeardown }) => {
    onTeardown(() => TestBed.resetTestingModule());
    const box = TestBed.configureTestingModule({ providers: [provideHttpClient(), backendOn(api)] }).inject(Subject);
    drive(box.query, typing);
    return box.results;
  });

type Searching = LetterOf<ReturnType<typeof searching>>;

// A result may come in the very tick of the next request, just before it.
const neverStale = always<Searching>(
  everyRecord(
    l => l.output,
    ({ query }) => {
      const isNewest = soFar(
        (l: Searching) => l.services.api.started,
        calls => calls.at(-1)?.request.params.get('q') === query,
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
