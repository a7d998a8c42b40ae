import { Observable, Subscription, isObservable } from 'rxjs';
import { checkFunction, wrongType } from '../arguments/checks.js';
import type { Steps } from '../clock/real-work/step-loop.js';
import { print } from '../printing/print.js';
import { keyOf } from '../values/equality.js';
import { hasMethod, isArray, isObject } from '../values/kinds.js';
import { waitFor, type WaitNeeds } from './async-set-up.js';
import type { CaseErrors } from './state/case-errors.js';
import type { OwnSubscriptions } from './state/own-subscriptions.js';
import type { StatePolls } from './state/state-polls.js';
import type { Context } from './types.js';

/** What the context may touch of its case. */
export interface ContextNeeds extends WaitNeeds {
  readonly errors: CaseErrors;
  readonly polls: StatePolls;
  readonly ownSubscriptions: OwnSubscriptions;
}

/** What is behind the subject's second argument. */
export class CaseContext {
  readonly context: Context;
  private readonly cleanUps: (() => unknown)[] = [];
  /** Undefined once the outputs are subscribed to. */
  private drives: (() => void)[] | undefined = [];
  private driving: Subscription | undefined = undefined;

  constructor(private readonly state: ContextNeeds) {
    this.context = {
      scheduler: state.clock,
      onTeardown: cleanUp => {
        checkFunction('onTeardown: the function', cleanUp);
        this.cleanUps.push(cleanUp);
      },
      fail: error => state.errors.fail('The subject reported an error', error),
      drive: (target, calls) => this.drive(target, calls),
      watch: read => this.watch(read),
    };
  }

  /** Starts making calls, now that the outputs are subscribed to. */
  startDriving(): void {
    const { drives = [] } = this;
    this.drives = undefined;
    for (const start of drives) start();
  }

  /** Runs what `onTeardown` was given, the last first. */
  *tearDown(): Steps<void> {
    this.driving?.unsubscribe();
    const { state, cleanUps } = this;
    for (let cleanUp; (cleanUp = cleanUps.pop());) {
      state.realTime.allow(true);
      state.realTime.countEarlierHandles();
      try {
        const result = cleanUp();
        if (hasMethod(result, 'then')) yield* waitFor(result as PromiseLike<unknown>, state, 'teardown');
      } catch (error) {
        state.errors.fail('The teardown threw', error);
      }
      state.realTime.allow(false);
    }
  }

  private drive(target: unknown, calls: unknown): void {
    if (!isObject(target) && typeof target !== 'function') wrongType('drive: the target', 'an object', target);
    if (!isObservable(calls))
      wrongType('drive: the calls', 'an observable', calls, 'Pass the input that streamGen.calls generates.');
    const observer = {
      next: (call: unknown) => this.call(target, call),
      error: (error: unknown) => this.state.errors.fail('The calls to drive ended with an error', error),
    };
    const start = (): void =>
      (this.driving ??= new Subscription()).add(this.state.ownSubscriptions.make(() => calls.subscribe(observer)));
    if (this.drives) this.drives.push(start);
    else start();
  }

  private call(target: object, call: unknown): void {
    const { state } = this;
    state.ownSubscriptions.handOver();
    const { method, args } = (isObject(call) ? call : {}) as { method?: PropertyKey; args?: unknown };
    const name = `The call of ${print(method)}`;
    try {
      if (!isArray(args) || !hasMethod(target, method!))
        wrongType('drive: a call', '{ method, args } for a method of the target', call);
      const result: unknown = Reflect.apply(Reflect.get(target, method!) as () => unknown, target, args);
      if (hasMethod(result, 'then'))
        (result as PromiseLike<unknown>).then(undefined, error => state.errors.fail(`${name} was rejected`, error));
    } catch (error) {
      state.errors.fail(`${name} threw`, error);
    }
    state.polls.run();
  }

  private watch<T>(read: () => T): Observable<T> {
    checkFunction('watch: the function', read);
    return new Observable(subscriber => {
      // By value, since a getter may build its result anew, and a field may be changed in place.
      let last: { key: unknown } | undefined;
      const look = (): boolean => {
        try {
          const value = read();
          const key = keyOf(value);
          if (last && Object.is(key, last.key)) return false;
          last = { key };
          subscriber.next(value);
        } catch (error) {
          subscriber.error(error);
        }
        return true;
      };
      subscriber.add(this.state.polls.add(look));
      look();
    });
  }
}
