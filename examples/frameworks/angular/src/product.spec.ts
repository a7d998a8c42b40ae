import { provideHttpClient } from '@angular/common/http';
import * as fc from 'fast-check';
import { explore, fakeHttp, rules, streamGen, type LetterOf } from 'rxjs-ltl';
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { FaultyProductPage, ProductPage } from './product';

const calls = streamGen.calls({ select: [fc.nat(3)] });
const http = fakeHttp(({ path }) => ({ name: path }));

const browsing = (Page: typeof ProductPage) =>
  explore({ calls, http }, ({ calls, http }, context) => {
    const page = testBed(context, { providers: [provideHttpClient(), provideFakeHttp(http)] }).inject(Page);
    context.drive(page, calls);
    return context.watch(page.isLoading);
  });

const stopsLoading = rules.endsUp<LetterOf<ReturnType<typeof browsing>>>(l => !l.latest.output);

test('loading always ends', () => browsing(ProductPage).assert(stopsLoading, { seed: 1, warnings: 'fail' }));

test('an effect throws after a failed request', async () => {
  const { report } = await browsing(FaultyProductPage).check(stopsLoading, { seed: 1 });
  expect(report).toContain('error state');
});
