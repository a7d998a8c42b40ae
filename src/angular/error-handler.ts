import { ErrorHandler, InjectionToken, NgModule, inject, type ModuleWithProviders } from '@angular/core';
import { misuse } from '../arguments/checks.js';

type Fail = (error: unknown) => void;

const FAIL = new InjectionToken<Fail>('what fails the case');

/** For each `handleError` that listens, what fails its latest case. A handler that is given by `useValue` may serve many. */
const latestFail = new WeakMap<ErrorHandler['handleError'], Fail>();

/** The handler is changed in place, so that it stays what the user provided, wherever that was. */
function listenTo(handler: ErrorHandler, fail: Fail): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { handleError } = handler;
  if (latestFail.has(handleError)) return void latestFail.set(handleError, fail);
  // A proxy, so that a spy can still be asked about its calls.
  const listening: typeof handleError = new Proxy(handleError, {
    apply(_, self, parameters: [unknown]): void {
      latestFail.get(listening)!(parameters[0]);
      // Angular's own would only log it again, for each try at shrinking.
      if (handleError !== ErrorHandler.prototype.handleError) handleError.apply(self, parameters);
    },
  });
  if (!Reflect.set(handler, 'handleError', listening))
    throw misuse(
      new TypeError('testBed: it cannot listen to an ErrorHandler that is frozen. Provide one that is not.'),
    );
  latestFail.set(listening, fail);
}

class ReportErrorsModule {
  constructor() {
    listenTo(inject(ErrorHandler), inject(FAIL));
  }
}
NgModule({})(ReportErrorsModule);

/** A module that passes all that reaches the `ErrorHandler` to `fail`. */
export function reportErrorsTo(fail: Fail): ModuleWithProviders<unknown> {
  return { ngModule: ReportErrorsModule, providers: [{ provide: FAIL, useValue: fail }] };
}
