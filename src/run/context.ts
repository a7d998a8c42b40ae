import { Observable } from 'rxjs';
import { checkFunction } from '../arguments/checks.js';
import type { Steps } from '../clock/real-work/step-loop.js';
import { keyOf } from '../values/equality.js';
import { hasMethod } from '../values/kinds.js';
import { waitFor, type WaitNeeds } from './async-set-up.js';
import { CallDriver, type DriverNeeds } from './call-driver.js';
import type { Context } from './types.js';

/** What the context may touch of its case. */
export type ContextNeeds = WaitNeeds & DriverNeeds;

/** What is behind the subject's second argument. */
export class CaseContext {
  readonly context: Context;
  private readonly cleanUps: (() => unknown)[] = [];
  private readonly drivers: CallDriver[] = [];
  private isDriving = false;

  constructor(private readonly state: ContextNeeds) {
    this.context = {
      scheduler: state.clock,
      onTeardown: cleanUp => {
        checkFunction('onTeardown: the function', cleanUp);
        this.cleanUps.push(cleanUp);
      },
      fail: error => state.errors.fail('The subject reported an error', error),
      drive: (target, calls, options) => this.drive(target, calls, options) as Observable<never>,
      watch: read => this.watch(read),
    };
  }

  /** A driven method that returned an observable, which was not subscribed to. */
  get coldMethod(): string | undefined {
    return this.drivers.find(({ coldMethod }) => coldMethod !== undefined)?.coldMethod;
  }

  /** Starts making calls, now that the outputs are subscribed to. */
  startDriving(): void {
    if (this.isDriving) return;
    this.isDriving = true;
    // A driven method may add a driver, which starts at once.
    for (const driver of [...this.drivers]) driver.start();
  }

  /** Runs what `onTeardown` was given, the last first. */
  *tearDown(): Steps<void> {
    for (const driver of this.drivers) driver.stop();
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

  private drive(target: unknown, calls: unknown, options: unknown = {}): Observable<unknown> {
    const driver = new CallDriver(target, calls, options, this.state);
    this.drivers.push(driver);
    if (this.isDriving) driver.start();
    return driver.outcomes;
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
          if (typeof value === 'function') this.state.polls.functions.add(value);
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
