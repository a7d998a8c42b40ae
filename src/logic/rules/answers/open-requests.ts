import { misuse } from '../../../arguments/checks.js';
import { plural } from '../../../printing/print.js';
import type { Picked } from '../sources.js';

/** A request. Requests are numbered in order. */
export interface Request extends Picked {
  readonly number: number;
  settled: boolean;
}

/** The requests that have no answer yet, oldest first. Settling the oldest costs the same however many there are. */
export class OpenRequests {
  size = 0;
  private requests: Request[] = [];
  private first = 0;

  constructor(private readonly most: number) {}

  get oldest(): Request | undefined {
    return this.size > 0 ? this.requests[this.first] : undefined;
  }

  /** Those before a number, or all. */
  list(before = Infinity): Request[] {
    const all: Request[] = [];
    this.find(request => !all.push(request), before);
    return all;
  }

  add(request: Request): void {
    this.requests.push(request);
    if (++this.size <= this.most) return;
    throw misuse(
      new RangeError(
        `A rule has more than ${plural(this.most, 'request')} without an answer. Select fewer, or raise the maxPending option.`,
      ),
    );
  }

  /** The oldest that passes a test, of those before a number. */
  find(test: (request: Request) => boolean, before: number): Request | undefined {
    const { requests } = this;
    for (let index = this.first; index < requests.length && requests[index].number < before; index++)
      if (!requests[index].settled && test(requests[index])) return requests[index];
    return undefined;
  }

  /** Opens a settled request again. */
  reopen(request: Request): void {
    const all = this.list();
    request.settled = false;
    all.splice(all.findLastIndex(({ number }) => number < request.number) + 1, 0, request);
    [this.requests, this.first, this.size] = [all, 0, all.length];
  }

  settle(request: Request): void {
    request.settled = true;
    this.size--;
    while (this.requests[this.first]?.settled) this.first++;
    if (this.requests.length < 2 * this.size + 64) return;
    this.requests = this.requests.filter(({ settled }) => !settled);
    this.first = 0;
  }
}
