import { Subject, isObservable, takeUntil, type Observable, type Observer } from 'rxjs';
import { print } from '../printing/print.js';
import { isArray, isPlainObject } from '../values/kinds.js';
import type { LawHarness } from './harness.js';

/** How far into a value to look for observables, as in `{ key, values }`. */
const DEPTH = 2;

/** The value with its observables replaced; the very same value if it has none. */
function replacing(value: unknown, replace: (inner: Observable<unknown>) => unknown, depth: number): unknown {
  if (isObservable(value)) return replace(value);
  if (depth === 0 || !(isArray(value) || isPlainObject(value))) return value;
  let copy: object | undefined;
  for (const [key, part] of Object.entries(value)) {
    const replaced = replacing(part, replace, depth - 1);
    if (!Object.is(replaced, part)) Reflect.set((copy ??= isArray(value) ? [...value] : { ...value }), key, replaced);
  }
  return copy ?? value;
}

/** One subscriber of the operator. It subscribes to the windows and groups that it gets, too. */
export class RecordingSubscriber {
  /** What it has seen. An inner observable shows as `'inner 1'`, and what that does as `['inner 1', value]`. */
  readonly seen = new Subject<unknown>();
  /** False once it has unsubscribed, or the output has ended. */
  isOpen = true;
  // Unlike a Subscription, this is there before `subscribe` has returned.
  private readonly stopped = new Subject<void>();
  private inners = 0;

  constructor(
    private readonly harness: LawHarness,
    /** What it will subscribe to. */
    public output: Observable<unknown>,
    /** Called inside each emission, once that is recorded. */
    private readonly onNext?: () => void,
  ) {
    harness.lifetime.add(() => this.unsubscribe());
  }

  /** Subscribes. The source emits its opening burst during that, or just after. */
  subscribe(opening?: 'during' | 'after'): void {
    const { seen } = this;
    const observer = {
      next: (value: unknown) => this.receive(value),
      complete: () => {
        seen.complete();
        this.unsubscribe();
      },
      error: (error: unknown) => {
        seen.error(error);
        this.unsubscribe();
      },
    };
    this.harness.withOpening(() => this.listen(this.output, observer), opening);
  }

  /** Unsubscribes from the output and its inner observables. */
  unsubscribe(): void {
    this.isOpen = false;
    this.stopped.next();
  }

  private listen(observable: Observable<unknown>, observer: Observer<unknown>): void {
    if (!this.isOpen) return;
    // `takeUntil` completes when it stops, which is not the operator's doing.
    const complete = (): void => void (this.isOpen && observer.complete());
    observable.pipe(takeUntil(this.stopped)).subscribe({ ...observer, complete });
  }

  private receive(value: unknown, from?: string): void {
    const found: [name: string, inner: Observable<unknown>][] = [];
    const nameOf = (inner: Observable<unknown>): string => {
      const name = `inner ${++this.inners}`;
      found.push([name, inner]);
      return 'key' in inner ? `${name} (${print(inner.key)})` : name;
    };
    const shown = replacing(value, nameOf, DEPTH);
    this.seen.next(from === undefined ? shown : [from, shown]);
    for (const [name, inner] of found)
      this.listen(inner, {
        next: part => this.receive(part, name),
        complete: () => this.seen.next(`${name} completes`),
        error: error => this.seen.next([`${name} fails`, error]),
      });
    this.onNext?.();
  }
}
