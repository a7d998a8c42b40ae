import {
  Component,
  DestroyRef,
  ErrorHandler,
  Injectable,
  NgModule,
  NgZone,
  PendingTasks,
  afterNextRender,
  effect,
  inject,
  signal,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { TestBed } from '@angular/core/testing';
import * as fc from 'fast-check';
import { explore, rules, streamGen } from 'rxjs-ltl';
import { testBed } from 'rxjs-ltl/angular';
import { raise, run } from './helpers';

const error = new Error('planted');
const fault = () => raise(error);
const report = () => inject(ErrorHandler).handleError(error);
const HOUR = 3_600_000;

const inContext = work => bed => bed.runInInjectionContext(work);
const show = (template, Class) => bed => {
  const fixture = bed.createComponent(Component({ template })(Class));
  fixture.autoDetectChanges();
  return fixture.nativeElement;
};
/** A signal that is true from an hour on. */
function late() {
  const isLate = signal(false);
  setTimeout(() => isLate.set(true), HOUR);
  return isLate;
}

const faults = {
  'an effect': inContext(() => effect(fault)),
  'an effect, an hour later': inContext((isLate = late()) => effect(() => isLate() && fault())),
  "an effect's clean-up": inContext(() => effect(onCleanup => onCleanup(fault))),
  afterNextRender: inContext(() => afterNextRender(fault)),
  'a pending task': inContext(() => inject(PendingTasks).run(async () => fault())),
  "a timer in Angular's zone": bed => bed.inject(NgZone).run(() => setTimeout(fault, HOUR)),
  'a call of the handler': inContext(report),
  'a template, an hour later': show(
    '{{ isLate() && fault() }}',
    class {
      isLate = late();
      fault = fault;
    },
  ),
  "a service's ngOnDestroy": bed =>
    bed.inject(
      Injectable({ providedIn: 'root' })(
        class {
          ngOnDestroy() {
            fault();
          }
        },
      ),
    ),
  "a component's ngOnDestroy": show(
    '',
    class {
      ngOnDestroy() {
        fault();
      }
    },
  ),
  'a promise that the teardown starts': inContext(() => {
    const handler = inject(ErrorHandler);
    inject(DestroyRef).onDestroy(() => Promise.resolve().then(() => handler.handleError(error)));
  }),
};

const expectFailure = running => expect(running).rejects.toMatchObject({ cause: error });

export function describeErrors() {
  test.each(Object.keys(faults))('%s fails the case, and the next starts afresh', async name => {
    await expectFailure(run(context => faults[name](testBed(context))));
    await run(context => testBed(context).inject(ErrorHandler));
  });

  test('a listener fails the case', () => {
    const showButton = show(
      '<button (click)="fault()"></button>',
      class {
        fault = fault;
      },
    );
    return expectFailure(
      run(context => showButton(testBed(context, { rethrowApplicationErrors: false })).firstChild.click()),
    );
  });

  test("an error as a module is made fails the case, even in a beforeEach's module", () => {
    const Reporting = NgModule({})(
      class {
        reported = report();
      },
    );
    TestBed.configureTestingModule({ imports: [Reporting] });
    return expectFailure(run(context => testBed(context).inject(ErrorHandler)));
  });

  let heard;
  class Logging {
    handleError(error) {
      heard.push(error);
    }
  }
  const useValue = new Logging();
  const providers = [{ provide: ErrorHandler, useClass: Logging }];
  test.each([
    ['a class', context => testBed(context, { providers })],
    ['a value that all cases share', context => testBed(context, { providers: [{ provide: ErrorHandler, useValue }] })],
    ['in a module', context => testBed(context, { imports: [NgModule({ providers })(class {})] })],
    ['an override', context => testBed(context).overrideProvider(ErrorHandler, { useValue })],
  ])("the user's own handler hears an error once, and the case still fails: %s", async (_, configure) => {
    heard = [];
    await expectFailure(run(context => configure(context).runInInjectionContext(report)));
    await run(context => expect(configure(context).inject(ErrorHandler)).toBeInstanceOf(Logging));
    await expectFailure(run(context => configure(context).runInInjectionContext(report)));
    expect(heard).toEqual([error, error]);
  });

  test('a shared handler whose method is replaced between tests, as by a spy, still fails the case', async () => {
    const useValue = {};
    const module = { providers: [{ provide: ErrorHandler, useValue }] };
    for (const calls of [[], []]) {
      useValue.handleError = Object.assign(error => calls.push(error), { calls });
      await expectFailure(run(context => testBed(context, module).runInInjectionContext(report)));
      expect(useValue.handleError.calls).toEqual([error]);
    }
  });

  test('the input that makes an effect throw is found and shrunk', async () => {
    const result = await explore(streamGen.events(fc.nat(9), { maxEvents: 4 }), (input, context) =>
      testBed(context).runInInjectionContext(() => {
        const value = toSignal(input);
        effect(() => value() >= 5 && fault());
        return context.watch(value);
      }),
    ).check(
      rules.never(l => l.output.includes(10)),
      { seed: 1 },
    );
    expect(result.error).toBe(error);
    expect(result.counterexample.flat()).toEqual([5]);
  });
}
