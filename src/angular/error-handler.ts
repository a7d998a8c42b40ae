import { ErrorHandler, InjectionToken, NgModule, inject, type ModuleWithProviders } from '@angular/core';
import { misuse } from '../arguments/checks.js';

type Fail = (error: unknown) => void;

const FAIL = new InjectionToken<Fail>('what fails the case');

/** For each handler, what fails its latest case. One that is given by `useValue` may serve many. */
const latestFail = new WeakMap<ErrorHandler, Fail>();

/** The handler is changed in place, so that it stays what the user provided, wherever that was. */
function listenTo(handler: ErrorHandler, fail: Fail): void {
  if (latestFail.has(handler)) return void latestFail.set(handler, fail);
  // A proxy, so that a spy can still be asked about its calls.
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const listening = new Proxy(handler.handleError, {
    apply(handleError, self, parameters: [unknown]): void {
      latestFail.get(handler)!(parameters[0]);
      // Angular's own would only log it again, for each try at shrinking.
      if (handleError !== ErrorHandler.prototype.handleError) handleError.apply(self, parameters);
    },
  });
  if (!Reflect.set(handler, 'handleError', listening))
    throw misuse(
      new TypeError('testBed: it cannot listen to an ErrorHandler that is frozen. Provide one that is not.'),
    );
  latestFail.set(handler, fail);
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
