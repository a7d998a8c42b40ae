import { VERSION } from '@angular/core';
import { TestBed, type TestModuleMetadata } from '@angular/core/testing';
import { misuse, wrongType } from '../arguments/checks.js';
import type { Context } from '../run/types.js';
import { hasMethod, isPlainObject } from '../values/kinds.js';
import { reportErrorsTo } from './error-handler.js';
import { recorder } from './test-bed-recorder.js';

const OLDEST_ANGULAR = 20;

/** What is left alive would run on in later cases, so this holds whatever the project has chosen. */
const teardown = { destroyAfterEach: true, rethrowErrors: true };

function checkArguments(context: unknown, module: unknown): void {
  const example = 'Write (inputs, context) => testBed(context, { providers: [...] }).inject(MyService).';
  if (!hasMethod(context, 'onTeardown') || !hasMethod(context, 'fail'))
    wrongType('testBed: the context', "the subject's second argument", context, example);
  if (!isPlainObject(module)) wrongType('testBed: the module', 'an object', module, example);
}

function refuse(problem: string, cure: string): never {
  throw misuse(new Error(`testBed: ${problem}. ${cure}.`));
}

function checkAngular(): void {
  if (Number(VERSION.major) < OLDEST_ANGULAR)
    refuse(
      `it needs Angular ${OLDEST_ANGULAR} or later, but this is ${VERSION.full}`,
      'Configure TestBed in the subject yourself, and reset it in onTeardown',
    );
  if (!TestBed.platform)
    refuse(
      'TestBed has not been initialised',
      "Call TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting()) in a set-up file, as ng test and jest-preset-angular do. If you have, and vitest inlines Angular, add 'rxjs-ltl' to its server.deps.inline",
    );
  if (recorder.isUsedByThisCase)
    refuse('this case has already got something from TestBed', 'Call testBed once, before inject and createComponent');
}

/**
 * Configures `TestBed` for one case, and returns it. Whatever reaches the `ErrorHandler` fails the case, and the
 * teardown destroys all that was made. What a `beforeEach` has configured holds in every case.
 *
 * @example
 * explore({ calls, http }, ({ calls, http }, context) => {
 *   const cart = testBed(context, { providers: [provideHttpClient(), provideFakeHttp(http)] }).inject(Cart);
 *   context.drive(cart, calls);
 *   return context.watch(cart.total);
 * });
 */
export function testBed(context: Pick<Context, 'onTeardown' | 'fail'>, module: TestModuleMetadata = {}): TestBed {
  checkArguments(context, module);
  checkAngular();
  const { onTeardown, fail } = context;
  onTeardown(() => recorder.endCase(fail));
  // It goes first, since a module such as NgRx's may report an error as soon as it is made.
  recorder.beginCase({ imports: [reportErrorsTo(fail)] });
  return TestBed.configureTestingModule({ ...recorder.options, ...module, teardown });
}
