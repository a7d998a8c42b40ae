import { Subject, Subscription, isObservable, type Observable } from 'rxjs';
import { checkChoice, checkOptions, isMisuse, wrongType } from '../arguments/checks.js';
import { print } from '../printing/print.js';
import { copyOfData } from '../values/copy.js';
import { equal } from '../values/equality.js';
import { hasMethod, isArray, isObject } from '../values/kinds.js';
import { isSkip, type CaseErrors } from './state/case-errors.js';
import type { OwnSubscriptions } from './state/own-subscriptions.js';
import type { StatePolls } from './state/state-polls.js';
import type { DriveOptions } from './types.js';

/** What `drive` may touch of its case. */
export interface DriverNeeds {
  readonly errors: CaseErrors;
  readonly polls: StatePolls;
  readonly ownSubscriptions: OwnSubscriptions;
}

interface Call {
  readonly id: number;
  readonly method: PropertyKey;
  readonly args: readonly unknown[];
}

/** A call, with a copy of its arguments from before the method could change them. */
interface MadeCall extends Call {
  readonly argsBefore: readonly unknown[];
}

interface Outcome extends Call {
  readonly kind: 'value' | 'error' | 'complete';
  readonly value?: unknown;
}

/** Unchanged arguments stay the user's own objects, so that `===` works on them. */
const asMade = ({ id, method, args, argsBefore }: MadeCall): Call => ({
  id,
  method,
  args: equal(args, argsBefore) ? args : argsBefore,
});

/** One use of `drive`: it makes the calls, and tells what each gave. */
export class CallDriver {
  private readonly subject = new Subject<Outcome>();
  readonly outcomes: Observable<Outcome> = this.subject.asObservable();
  /** The first method that returned an observable, if those are not subscribed to. */
  coldMethod: string | undefined = undefined;
  private readonly target: object;
  private readonly calls: Observable<unknown>;
  private readonly options: DriveOptions;
  private readonly subscriptions = new Subscription();
  private callsMade = 0;
  /** The calls that may yet give something, and the stream of calls while it lasts. */
  private unfinished = 1;

  constructor(
    target: unknown,
    calls: unknown,
    options: unknown,
    private readonly state: DriverNeeds,
  ) {
    if (!isObject(target) && typeof target !== 'function') wrongType('drive: the target', 'an object', target);
    if (!isObservable(calls))
      wrongType('drive: the calls', 'an observable', calls, 'Pass the input that streamGen.calls generates.');
    checkOptions('drive', options, ['subscribe', 'errors']);
    this.target = target;
    this.calls = calls;
    this.options = options as DriveOptions;
    checkChoice('drive: subscribe', this.options.subscribe, [true, false]);
    checkChoice('drive: errors', this.options.errors, ['fail', 'observe']);
  }

  /** Starts making the calls. */
  start(): void {
    const { errors, ownSubscriptions } = this.state;
    const observer = {
      next: (call: unknown) => this.make(call),
      error: (error: unknown) => errors.fail('The calls to drive ended with an error', error),
      complete: () => this.finishOne(),
    };
    this.subscriptions.add(ownSubscriptions.make(() => this.calls.subscribe(observer)));
  }

  /** Unsubscribes from the calls, and from what they returned. */
  stop(): void {
    try {
      this.subscriptions.unsubscribe();
    } catch (error) {
      this.state.errors.fail('A teardown threw when drive unsubscribed', error);
    }
  }

  private make(given: unknown): void {
    const { state, target } = this;
    state.ownSubscriptions.handOver();
    const { method, args } = (isObject(given) ? given : {}) as Omit<Call, 'id'>;
    const call = { id: this.callsMade++, method, args, argsBefore: this.subject.observed ? copyOfData(args) : args };
    this.unfinished++;
    try {
      if (!isArray(args) || !hasMethod(target, method))
        wrongType('drive: a call', '{ method, args } for a method of the target', given);
      const result: unknown = Reflect.apply(Reflect.get(target, method) as () => unknown, target, args);
      if (hasMethod(result, 'then'))
        (result as PromiseLike<unknown>).then(
          value => this.returned(call, value),
          error => this.failed(call, 'was rejected', error),
        );
      else this.returned(call, result);
    } catch (error) {
      this.failed(call, 'threw', error);
    }
    state.polls.run();
  }

  private returned(call: MadeCall, result: unknown): void {
    if (!this.options.subscribe && isObservable(result)) this.coldMethod ??= String(call.method);
    if (!this.options.subscribe || !isObservable(result))
      return this.finish({ ...asMade(call), kind: 'value', value: result });
    // A promise may give an observable after the teardown.
    if (this.subscriptions.closed) return;
    const subscription = result.subscribe({
      next: value => this.subject.next({ ...asMade(call), kind: 'value', value }),
      error: error => this.failed(call, 'returned an observable that failed', error),
      complete: () => this.finish({ ...asMade(call), kind: 'complete' }),
    });
    this.subscriptions.add(subscription);
  }

  private failed(call: MadeCall, how: string, error: unknown): void {
    // A mistake in the test, or an `fc.pre`, is no behaviour of the subject.
    if (this.options.errors !== 'observe' || isMisuse(error) || isSkip(error))
      this.state.errors.fail(`The call of ${print(call.method)} ${how}`, error);
    this.finish({ ...asMade(call), kind: 'error', value: error });
  }

  private finish(last: Outcome): void {
    this.subject.next(last);
    this.finishOne();
  }

  private finishOne(): void {
    if (--this.unfinished === 0) this.subject.complete();
  }
}
