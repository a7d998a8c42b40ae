import { Component, ErrorHandler, Injectable, InjectionToken } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import * as fc from 'fast-check';
import { NEVER, of } from 'rxjs';
import { explore, rules, streamGen } from 'rxjs-ltl';
import { testBed } from 'rxjs-ltl/angular';
import { raise, run } from './helpers';

const NAMES = new InjectionToken('names');
const MOCK = new InjectionToken('mock', { factory: () => 'real' });
const named = useValue => ({ provide: NAMES, useValue, multi: true });
const Label = Component({ selector: 'app-label', template: 'real' })(class {});

let alive = 0;
const Service = Injectable({ providedIn: 'root' })(
  class {
    constructor() {
      alive++;
    }
    ngOnDestroy() {
      alive--;
    }
  },
);

const numbers = streamGen.events(fc.nat(), { maxEvents: 3 });
const noOutput = rules.never(l => l.output);

/** What `look` gives in each of three cases. */
async function inEachCase(look) {
  const seen = [];
  for (let index = 0; index < 3; index++) await run(context => seen.push(look(context)));
  return seen;
}

function expectReset() {
  expect(alive).toBe(0);
  expect(TestBed.configureTestingModule({}).inject(NAMES, null)).toBe(null);
}

export function describeTestBed() {
  test('each case gets its own services, and leaves none', async () => {
    const services = await inEachCase(context => testBed(context, { providers: [named('case')] }).inject(Service));
    expect(new Set(services).size).toBe(3);
    expectReset();
  });

  test.each([
    ['a broken rule', input => input],
    ['an exception', () => raise(new Error('broken'))],
  ])('it is reset after %s', async (_, subject) => {
    const { passed } = await explore(numbers, (input, context) => {
      testBed(context, { providers: [named('case')] }).inject(Service);
      return subject(input);
    }).check(noOutput, { seed: 1, endOnFailure: true });
    expect(passed).toBe(false);
    expectReset();
  });

  test('it is reset after a set-up that times out', async () => {
    const stuck = (_, context) => (testBed(context).inject(Service), new Promise(() => undefined));
    await expect(explore(numbers, stuck, { setUpTimeoutMs: 10 }).check(noOutput)).rejects.toThrow('did not end');
    expectReset();
  });

  test('services are destroyed even if the module asks otherwise', async () => {
    await run(context => testBed(context, { teardown: { destroyAfterEach: false } }).inject(Service));
    expectReset();
  });

  test('a set-up may wait for compileComponents', async () => {
    const { report } = await explore(numbers, async (_, context) => {
      await testBed(context, { imports: [Label] }).compileComponents();
      const fixture = TestBed.createComponent(Label);
      fixture.detectChanges();
      return of(fixture.nativeElement.textContent);
    }).check(noOutput, { seed: 1, endOnFailure: true });
    expect(report).toContain('real');
  });

  test('what a subject configures before or after it holds in that case alone', async () => {
    const names = await inEachCase(context => {
      TestBed.configureTestingModule({ providers: [named('before')] });
      testBed(context, { providers: [named('first')] });
      return testBed(context, { providers: [named('second')] })
        .configureTestingModule({ providers: [named('after')] })
        .inject(NAMES);
    });
    expect(names).toEqual(Array(3).fill(['before', 'first', 'second', 'after']));
    expectReset();
  });

  describe('after a beforeEach', () => {
    beforeEach(() => {
      TestBed.configureTestingModule({ providers: [named('hook')], errorOnUnknownElements: true })
        .overrideProvider(MOCK, { useValue: 'mock' })
        .overrideTemplate(Label, 'mock');
    });

    const look = context => {
      const bed = testBed(context, { providers: [named('case')] });
      const fixture = bed.createComponent(Label);
      fixture.detectChanges();
      return [bed.inject(NAMES), bed.inject(MOCK), fixture.nativeElement.textContent];
    };
    const expected = Array(3).fill([['hook', 'case'], 'mock', 'mock']);

    test('its providers and overrides hold in every case, and afterwards', async () => {
      expect(await inEachCase(look)).toEqual(expected);
      expect(TestBed.inject(NAMES)).toEqual(['hook']);
    });

    test('what it has injected is destroyed', async () => {
      TestBed.inject(Service);
      expect(await inEachCase(look)).toEqual(expected);
      expect(alive).toBe(0);
    });

    test('its options hold', async () => {
      const Unknown = Component({ template: '<app-unknown />' })(class {});
      await run(context => testBed(context));
      await expect(run(context => testBed(context).createComponent(Unknown))).rejects.toThrow('not a known element');
    });

    test('a reset in the middle of a case, as by the afterEach of a test that timed out, ends it', async () => {
      await run(context => {
        testBed(context).inject(Service);
        TestBed.resetTestingModule();
      });
      expectReset();
    });
  });

  test("the next test has nothing of that beforeEach's", async () => {
    expect(await inEachCase(context => testBed(context).inject(MOCK))).toEqual(['real', 'real', 'real']);
  });

  const frozen = { provide: ErrorHandler, useValue: Object.freeze({ handleError: raise }) };
  test.each([
    [context => testBed(context, { providers: [frozen] }).inject(MOCK), 'ErrorHandler that is frozen'],
    [() => testBed({ providers: [] }), "the context must be the subject's second argument"],
    [context => testBed(context, [Service]), 'the module must be an object'],
    [context => (TestBed.inject(MOCK), testBed(context)), 'Call testBed once, before inject'],
    [context => (testBed(context).inject(MOCK), testBed(context)), 'Call testBed once, before inject'],
  ])('a mistake is thrown, and not shrunk: %#', (setUp, message) =>
    expect(explore(numbers, (_, context) => (setUp(context), NEVER)).check(noOutput)).rejects.toThrow(message),
  );
}
