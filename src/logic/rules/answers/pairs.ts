import { lastAtMost } from '../../../collections/binary-search.js';
import { UNBOUNDED } from '../../../host/fast-globals.js';
import type { Picked } from '../sources.js';
import type { OpenRequests } from './open-requests.js';
import { type Request } from './open-requests.js';

/** So many of the oldest open requests remember which of the answers that are forgotten they could take. */
const OLDEST_FOLLOWED = 16;

/** An answer, and the request that it is taken to be for. */
export interface Pair {
  request: Request;
  readonly answer: Picked;
  /** How many requests there had been when the answer came. */
  readonly after: number;
}

/** The answers that could be for a request, among the pairs before a number. */
interface Candidates {
  readonly pairs: Pair[];
  seenUpTo: number;
  lacksSome?: boolean;
}

/** Gives an open request an earlier answer, that answer's request another, and so on, until one is left over. */
export interface Exchange {
  readonly open: Request;
  readonly leftOver: Request;
  apply(): void;
}

/**
 * The pairs of a rule. With a `match` under which an answer fits unlike requests, an earlier answer may have taken
 * the wrong one; so this finds the exchanges that put that right, as in a maximum matching.
 */
export class Pairs {
  /** Whether the last search needed pairs that are no longer kept. */
  wasCut = false;
  private pairs: Pair[] = [];
  private forgotten = 0;
  private lastForgottenAfter = 0;
  private readonly candidates = new WeakMap<Request, Candidates>();

  constructor(
    private readonly kept: number,
    private readonly fits: (request: Request, answer: Picked) => boolean,
    /** The requests that are open, if exchanges are ever needed. */
    private readonly open: OpenRequests | undefined,
  ) {}

  add(pair: Pair): void {
    if (this.pairs.push(pair) <= 2 * this.kept) return;
    const { after } = this.pairs[this.kept - 1];
    for (const request of this.open?.list(after, OLDEST_FOLLOWED) ?? []) this.candidatesOf(request);
    // Or they would keep all older pairs alive.
    for (const { request } of this.pairs.slice(0, this.kept)) this.candidates.delete(request);
    this.pairs = this.pairs.slice(this.kept);
    this.forgotten += this.kept;
    this.lastForgottenAfter = after;
  }

  /** The latest pair that passes a test. */
  findLast(test: (pair: Pair) => boolean): Pair | undefined {
    return this.pairs.findLast(test);
  }

  /** An exchange for the first of some open requests that has one whose request left over is wanted. */
  findExchange(
    open: readonly Request[],
    isWanted: (leftOver: Request) => boolean,
    mostPairs = UNBOUNDED,
  ): Exchange | undefined {
    const takerOf = new Map<Pair, { request: Request; from: Pair | undefined }>();
    this.wasCut = false;
    for (const start of open) {
      const todo: [Request, Pair | undefined][] = [[start, undefined]];
      for (const [request, from] of todo)
        for (const pair of this.candidatesOf(request)) {
          if (takerOf.has(pair)) continue;
          if (takerOf.set(pair, { request, from }).size > mostPairs) return undefined;
          const apply = (): void => {
            for (let each: Pair | undefined = pair; each; each = takerOf.get(each)!.from)
              each.request = takerOf.get(each)!.request;
          };
          if (isWanted(pair.request)) return { open: start, leftOver: pair.request, apply };
          todo.push([pair.request, pair]);
        }
    }
    return undefined;
  }

  private candidatesOf(request: Request): Pair[] {
    const { pairs, forgotten } = this;
    let known = this.candidates.get(request);
    if (known === undefined) {
      const first = lastAtMost(request.number, 0, pairs.length - 1, index => pairs[index].after) + 1;
      const mayLackSome = first === 0 && request.number < this.lastForgottenAfter;
      known = { pairs: [], seenUpTo: mayLackSome ? 0 : forgotten + first };
      this.candidates.set(request, known);
    }
    known.lacksSome ||= known.seenUpTo < forgotten;
    this.wasCut ||= known.lacksSome;
    for (let index = Math.max(0, known.seenUpTo - forgotten); index < pairs.length; index++)
      if (request.number < pairs[index].after && this.fits(request, pairs[index].answer))
        known.pairs.push(pairs[index]);
    known.seenUpTo = forgotten + pairs.length;
    return known.pairs;
  }
}
