import { QueueSet } from '../../../collections/queue-set.js';
import { equal, keyOf } from '../../../values/equality.js';
import { tooManyHeld } from '../limits.js';
import type { Picked } from '../sources.js';

/** A request. Requests are numbered in order. */
export interface Request extends Picked {
  readonly number: number;
  /** The last time at which it can be answered. */
  readonly deadline: number;
  settled: boolean;
}

/** A list is cleared of its settled requests once it has this many more of them than open ones. */
const SPARE_SETTLED = 64;
/** Up to this many requests are quicker to compare one by one than to index. */
const FEW = 8;

/** The requests that have no answer yet, oldest first. Settling one costs the same however many there are. */
export class OpenRequests {
  size = 0;
  private requests: Request[] = [];
  private first = 0;
  /** Those of each value, and the key of each request, from when there were many. */
  private index: { readonly byKey: Map<unknown, QueueSet<Request>>; readonly keys: Map<Request, unknown> } | undefined =
    undefined;

  constructor(private readonly most: number) {}

  get oldest(): Request | undefined {
    return this.size > 0 ? this.requests[this.first] : undefined;
  }

  /** Those before a number, or all; but no more than so many. */
  list(before = Infinity, most = Infinity): Request[] {
    const all: Request[] = [];
    this.find(request => all.push(request) >= most, before);
    return all;
  }

  add(request: Request): void {
    this.requests.push(request);
    this.enter(request);
    if (++this.size > this.most) throw tooManyHeld(this.most, 'request', 'without an answer');
  }

  /** The oldest that passes a test, of those before a number. */
  find(test: (request: Request) => boolean, before: number): Request | undefined {
    const { requests } = this;
    for (let index = this.first; index < requests.length && requests[index].number < before; index++)
      if (!requests[index].settled && test(requests[index])) return requests[index];
    return undefined;
  }

  /** Any that passes a test. It looks from both ends, so that old ones which are never answered cost nothing. */
  findAny(test: (request: Request) => boolean): Request | undefined {
    const { requests } = this;
    for (let low = this.first, high = requests.length - 1; low <= high; low++, high--) {
      if (!requests[low].settled && test(requests[low])) return requests[low];
      if (low < high && !requests[high].settled && test(requests[high])) return requests[high];
    }
    return undefined;
  }

  /** The oldest that equals a value. */
  findEqual(value: unknown): Request | undefined {
    if (this.index === undefined) {
      let compared = 0;
      const found = this.find(request => ++compared > FEW || equal(request.value, value), Infinity);
      if (compared <= FEW) return found;
      this.index = { byKey: new Map(), keys: new Map() };
      for (const request of this.list()) this.enter(request);
    }
    return this.index.byKey.get(keyOf(value))?.oldest;
  }

  /** Opens a settled request again. */
  reopen(request: Request): void {
    const all = this.list();
    request.settled = false;
    all.splice(all.findLastIndex(({ number }) => number < request.number) + 1, 0, request);
    this.requests = all;
    this.first = 0;
    this.size = all.length;
    this.index = undefined;
  }

  settle(request: Request): void {
    const { requests } = this;
    request.settled = true;
    this.size--;
    this.remove(request);
    while (requests[this.first]?.settled) this.first++;
    while (requests.length > this.first && requests[requests.length - 1].settled) requests.pop();
    if (requests.length < 2 * this.size + SPARE_SETTLED) return;
    this.requests = requests.filter(({ settled }) => !settled);
    this.first = 0;
  }

  private enter(request: Request): void {
    if (this.index === undefined) return;
    const { byKey, keys } = this.index;
    const key = keyOf(request.value);
    keys.set(request, key);
    byKey.set(key, (byKey.get(key) ?? new QueueSet<Request>()).add(request));
  }

  private remove(request: Request): void {
    if (this.index === undefined) return;
    const { byKey, keys } = this.index;
    const key = keys.get(request);
    const equals = byKey.get(key)!;
    keys.delete(request);
    equals.delete(request);
    if (equals.size === 0) byKey.delete(key);
  }
}
