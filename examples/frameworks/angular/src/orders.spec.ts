import { provideHttpClient } from '@angular/common/http';
import { provideEffects, type FunctionalEffect } from '@ngrx/effects';
import { Store, provideState, provideStore } from '@ngrx/store';
import * as fc from 'fast-check';
import { always, explore, fakeHttp, named, streamGen, type LetterOf } from 'rxjs-ltl';
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { effects, faultyOrders, load, loopingEffects, orders, uncaughtEffects } from './orders';

const actions = streamGen.events(fc.constant(load()));
const http = fakeHttp(() => [1, 2]);

function loading(feature: typeof orders, effects: Record<string, FunctionalEffect>) {
  const app = [provideHttpClient(), provideStore(), provideState(feature), provideEffects(effects)];
  return explore({ actions, http }, ({ actions, http }, context) => {
    const store = testBed(context, { providers: [app, provideFakeHttp(http)] }).inject(Store);
    actions.subscribe(store);
    return { loading: store.select(feature.selectLoading), failed: store.select(feature.selectFailed) };
  });
}

const consistent = always<LetterOf<ReturnType<typeof loading>>>(
  named('not both loading and failed', l => !(l.latest.output.loading && l.latest.output.failed)),
);

test('the store is never loading and failed together', () =>
  loading(orders, effects).assert(consistent, { seed: 1, warnings: 'fail' }));

test('a reducer keeps an old failure', async () => {
  const { report } = await loading(faultyOrders, effects).check(consistent, { seed: 1 });
  expect(report).toContain('"not both loading and failed"');
});

test('an error that NgRx swallows fails the case', async () => {
  const { report, error } = await loading(orders, uncaughtEffects).check(consistent, { seed: 1 });
  expect(report).toContain('the subject reported an error');
  expect(error).toMatchObject({ name: 'HttpErrorResponse' });
});

test('an effect without dispatch: false loops', async () => {
  const { report, counterexample } = await loading(orders, loopingEffects).check(consistent, { seed: 1 });
  expect(report).toContain('zero-delay loop');
  expect(counterexample?.actions.flat()).toHaveLength(1);
});
