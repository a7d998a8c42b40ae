import type { Network } from './network.js';

type Listener = EventListenerOrEventListenerObject;

/**
 * The platform's `EventTarget`, except that what a listener throws comes out of `fire`. Each platform reports that in
 * a way of its own, and not all of those reach the case.
 */
export class GuardedEventTarget extends EventTarget {
  readonly #guarded = new WeakMap<Listener, EventListener>();
  readonly #handlers = new Map<string, { handler: EventListener; readonly listener: EventListener }>();
  /** What listeners have thrown, while an event is being fired. */
  #thrown: unknown[] | undefined = undefined;

  readonly #onAbort: Network['onAbort'];

  constructor({ onAbort }: Network) {
    super();
    this.#onAbort = onAbort;
  }

  /** Gives a class the name and the constants of one of the platform's, and makes its members enumerable as those are. */
  static defineInterface(owner: { prototype: GuardedEventTarget }, name: string, constants: object): void {
    const { prototype } = owner;
    for (const key of Object.getOwnPropertyNames(prototype))
      if (key !== 'constructor') Object.defineProperty(prototype, key, { enumerable: true });
    for (const [key, value] of Object.entries(constants) as [string, number][])
      for (const holder of [owner, prototype]) Object.defineProperty(holder, key, { value, enumerable: true });
    Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  }

  /** Gives a class `onopen` and its like. A handler keeps its place among the listeners until it is set to null. */
  static defineHandlers(prototype: GuardedEventTarget, types: readonly string[]): void {
    for (const type of types)
      Object.defineProperty(prototype, `on${type}`, {
        configurable: true,
        enumerable: true,
        get(this: GuardedEventTarget) {
          return this.#handlers.get(type)?.handler ?? null;
        },
        set(this: GuardedEventTarget, handler: unknown) {
          this.#setHandler(type, typeof handler === 'function' ? (handler as EventListener) : undefined);
        },
      });
  }

  override addEventListener(
    type: string,
    listener: Listener | null,
    options?: AddEventListenerOptions | boolean,
  ): void {
    if (!listener) return;
    const guarded = this.#guard(listener);
    if (typeof options !== 'object' || !options?.signal) return super.addEventListener(type, guarded, options);
    const { signal, capture, once, passive } = options;
    if (signal.aborted) return;
    // The platform would leave its listener on the user's signal after the case.
    const own = new AbortController();
    this.#onAbort(signal, () => own.abort());
    super.addEventListener(type, guarded, { signal: own.signal, capture, once, passive });
  }

  override removeEventListener(
    type: string,
    listener: Listener | null,
    options?: EventListenerOptions | boolean,
  ): void {
    // Node takes `capture` here only from an object.
    const capture = typeof options === 'object' ? Boolean(options?.capture) : Boolean(options);
    if (listener) super.removeEventListener(type, this.#guarded.get(listener) ?? listener, { capture });
  }

  /** Dispatches events to all their listeners, and then throws the first thing that one of them threw. */
  protected fire(...events: Event[]): void {
    const thrown: unknown[] = [];
    this.#thrown = thrown;
    for (const event of events) super.dispatchEvent(event);
    this.#thrown = undefined;
    if (thrown.length > 0) throw thrown[0];
  }

  #guard(listener: Listener): EventListener {
    const guarded =
      this.#guarded.get(listener) ??
      ((event: Event): void => {
        try {
          if (typeof listener === 'function') listener.call(this, event);
          else listener.handleEvent(event);
        } catch (error) {
          if (this.#thrown === undefined) throw error;
          this.#thrown.push(error);
        }
      });
    this.#guarded.set(listener, guarded);
    return guarded;
  }

  #setHandler(type: string, handler: EventListener | undefined): void {
    const present = this.#handlers.get(type);
    if (present && handler) present.handler = handler;
    else if (present) {
      this.#handlers.delete(type);
      this.removeEventListener(type, present.listener);
    } else if (handler) {
      const entry = { handler, listener: (event: Event): void => entry.handler.call(this, event) };
      this.#handlers.set(type, entry);
      this.addEventListener(type, entry.listener);
    }
  }
}
