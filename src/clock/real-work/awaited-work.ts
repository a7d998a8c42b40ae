import { here } from '../../host/call-site.js';
import { builtin } from '../../host/platform.js';
import type { ClockListener } from '../virtual-time/clock-listener.js';
import { macrotasks } from './macrotasks.js';

/** What to call when Node begins the callback with an async id. */
const endings = new Map<number, () => void>();

const hook = builtin('node:async_hooks')?.createHook({ before: id => endings.get(id)?.() });

function forget(id: number): void {
  if (endings.delete(id) && endings.size === 0) hook!.disable();
}

interface Work {
  readonly name: string;
  readonly place: Error;
  readonly id?: number;
}

/** The real work of a case that ends by itself, such as a hash or the reading of a file. */
export class AwaitedWork {
  /** The name of the work whose function `startPromise` is calling. */
  private starting: string | undefined = undefined;
  private readonly pending = new Set<Work>();
  private readonly deliveries: (() => void)[] = [];
  private wake: (() => void) | undefined = undefined;
  private cancelLimit: (() => void) | undefined = undefined;
  private hasGivenUp = false;

  constructor(
    private readonly listener: ClockListener,
    /** How long one step may wait, in real milliseconds; undefined for a case that cannot wait. */
    private readonly limitMs: number | undefined,
  ) {}

  get isPending(): boolean {
    return this.pending.size > 0;
  }

  /** Whether work of some name is under way. */
  isDoing(name: string): boolean {
    return this.starting === name || [...this.pending].some(work => work.name === name);
  }

  /** Notes work that is over when Node calls back under an async id. */
  addCallback(name: string, id: number): void {
    const end = this.add(name, id);
    if (end === undefined) return;
    endings.set(id, () => {
      forget(id);
      end();
    });
    hook!.enable();
  }

  /** Notes work that is over when a promise settles. The promise that it gives in its place settles in `deliver`. */
  addPromise<T>(name: string, promise: Promise<T>): Promise<T> {
    const end = this.add(name);
    if (end === undefined) return promise;
    const delivered = new Promise<void>(resolve => this.deliveries.push(resolve));
    promise.then(end, end);
    return delivered.then(() => promise);
  }

  /** The same for the promise that a function returns. */
  startPromise<T>(name: string, start: () => Promise<T>): Promise<T> {
    // The outer promise may wait for the inner, which would be delivered only after it.
    if (this.starting !== undefined) return start();
    this.starting = name;
    try {
      return this.addPromise(name, start());
    } finally {
      this.starting = undefined;
    }
  }

  /** Hands over the results of promises, in the order in which their work began. It tells whether there were any. */
  deliver(): boolean {
    if (this.deliveries.length === 0) return false;
    for (const deliver of this.deliveries.splice(0)) deliver();
    return true;
  }

  /** Resolves when nothing is pending. What then runs may start more, and the limit runs on until `endWait`. */
  wait(): Promise<void> {
    this.cancelLimit ??= macrotasks.after(this.limitMs!, () => this.giveUp());
    return new Promise(resolve => (this.wake = resolve));
  }

  /** Stops the limit, and tells whether it was running. */
  endWait(): boolean {
    const { cancelLimit } = this;
    if (cancelLimit === undefined) return false;
    cancelLimit();
    this.cancelLimit = undefined;
    return true;
  }

  private add(name: string, id?: number): (() => void) | undefined {
    if (this.limitMs === undefined || this.hasGivenUp) return void this.listener.noteRealUse('work', name);
    const work = { name, place: here(), id };
    this.pending.add(work);
    return () => void (this.pending.delete(work) && !this.isPending && this.wake?.());
  }

  private giveUp(): void {
    const [first] = this.pending;
    // Between two pieces of a chain nothing may be pending. Then the next wait gives up.
    if (first === undefined) return void (this.cancelLimit = macrotasks.after(1, () => this.giveUp()));
    this.hasGivenUp = true;
    this.listener.noteEndlessWork(first.name, first.place);
    for (const { id } of this.pending) if (id !== undefined) forget(id);
    this.pending.clear();
    this.wake?.();
  }
}
