import { Observable, Subscription, isObservable } from 'rxjs';
import type { Steps } from '../clock/drive.js';
import { countOpenHandles } from '../clock/real-work.js';
import { checkFunction, wrongType } from '../values/checks.js';
import { keyOf } from '../values/equality.js';
import { hasMethod, isArray, isObject } from '../values/kinds.js';
import { print } from '../values/print.js';
import type { Stage } from './stage.js';
import type { Context } from './types.js';
import { waitFor } from './waiting.js';

/** What is behind the subject's second argument. */
export class CaseContext {
  readonly context: Context;
  private readonly cleanUps: (() => unknown)[] = [];
  /** Undefined once the outputs are subscribed to. */
  private drives: (() => void)[] | undefined = [];
  private driving: Subscription | undefined = undefined;

  constructor(private readonly stage: Stage) {
    this.context = {
      scheduler: stage.clock,
      onTeardown: cleanUp => (checkFunction('onTeardown: the function', cleanUp), void this.cleanUps.push(cleanUp)),
      fail: error => stage.fail('The subject reported an error', error),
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
    const { stage, cleanUps } = this;
    for (let cleanUp; (cleanUp = cleanUps.pop());) {
      stage.mayUseRealTime = true;
      stage.earlierHandles ??= countOpenHandles();
      try {
        const result = cleanUp();
        if (hasMethod(result, 'then')) yield* waitFor(result as PromiseLike<unknown>, stage, 'teardown');
      } catch (error) {
        stage.fail('The teardown threw', error);
      }
      stage.mayUseRealTime = false;
    }
  }

  private drive(target: unknown, calls: unknown): void {
    if (!isObject(target) && typeof target !== 'function') wrongType('drive: the target', 'an object', target);
    if (!isObservable(calls))
      wrongType('drive: the calls', 'an observable', calls, 'Pass the input that streamGen.calls generates.');
    const observer = {
      next: (call: unknown) => this.call(target, call),
      error: (error: unknown) => this.stage.fail('The calls to drive ended with an error', error),
    };
    const start = (): void => {
      this.stage.isDriveSubscribing = true;
      (this.driving ??= new Subscription()).add(calls.subscribe(observer));
      this.stage.isDriveSubscribing = false;
    };
    if (this.drives) this.drives.push(start);
    else start();
  }

  private call(target: object, call: unknown): void {
    const { stage } = this;
    stage.isDriveSubscribing = false;
    const { method, args } = (isObject(call) ? call : {}) as { method?: PropertyKey; args?: unknown };
    const name = `The call of ${print(method)}`;
    try {
      if (!isArray(args) || !hasMethod(target, method!))
        wrongType('drive: a call', '{ method, args } for a method of the target', call);
      const result: unknown = Reflect.apply(Reflect.get(target, method!) as () => unknown, target, args);
      if (hasMethod(result, 'then'))
        (result as PromiseLike<unknown>).then(undefined, error => stage.fail(`${name} was rejected`, error));
    } catch (error) {
      stage.fail(`${name} threw`, error);
    }
    stage.poll();
  }

  private watch<T>(read: () => T): Observable<T> {
    checkFunction('watch: the function', read);
    const { watchers } = this.stage;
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
      watchers.add(look);
      subscriber.add(() => watchers.delete(look));
      look();
    });
  }
}
