/* global beforeEach, describe, expect, test */
// Run by vitest, whose `afterEach`, and so Angular's own reset, does not wait for a check that has timed out.
const { InjectionToken, provideZonelessChangeDetection } = require('@angular/core');
const { TestBed } = require('@angular/core/testing');
const { BrowserTestingModule, platformBrowserTesting } = require('@angular/platform-browser/testing');
const fc = require('fast-check');
const { map } = require('rxjs');
const { always, explore, runObservable, streamGen } = require('rxjs-ltl');
const { testBed } = require('rxjs-ltl/angular');

TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
beforeEach(() => void TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] }));

const NAME = new InjectionToken('name', { factory: () => 'none' });
const naming = useValue => ({ providers: [{ provide: NAME, useValue }] });
const subject = module => (input, context) => {
  const bed = testBed(context, module);
  return input.pipe(map(() => bed.inject(NAME)));
};
const endless = () =>
  explore(streamGen.events(fc.nat()), subject(naming('case'))).assert(
    always(() => true),
    { numRuns: Infinity },
  );

describe('a time-out', () => {
  beforeEach(() => void TestBed.configureTestingModule(naming('hook')));
  test('overruns', endless, 300);
});

test('must leave TestBed reset', () => expect(TestBed.inject(NAME)).toBe('none'));
test('must leave nothing for later cases', async () =>
  expect((await runObservable([[1]], subject({}), { virtualGlobals: true })).emissions).toEqual(['none']));
