/** The outer stream of a `mergeMap`, or one of its inner streams. The drafts that it draws are found again by its path. */
export interface Part {
  readonly path: string;
  /** The path of the outermost `mergeMap` around it. */
  readonly merge: string;
  /** The path of the nearest outer stream that it is, or is in. Its events then start streams, and are not emitted. */
  readonly outer: string | undefined;
  /** The tick in which it starts, counted from the start of the outermost `mergeMap`. */
  readonly start: number;
  readonly depth: number;
  /** Whether it is in the first stream of each `mergeMap` around it. */
  readonly isFirst: boolean;
  /** About how many streams like it there are: the numbers of inner streams around it, multiplied. */
  readonly copies: number;
  /** Its share of so many events, which are for the whole of the outermost `mergeMap`. */
  readonly shareOf: (events: number) => number;
}

/** The place of a `mergeMap` that is in no other. */
export function outermost(path: string): Part {
  return { path, merge: path, outer: undefined, start: 0, depth: 0, isFirst: true, copies: 1, shareOf: all => all };
}

/** The part with as many events as an outermost `mergeMap` has. */
export function withOwnBudget(part: Part): Part {
  const { merge, copies, shareOf } = outermost(part.path);
  return { ...part, merge, copies, shareOf };
}

/** The outer stream of a `mergeMap`. It gets the events of the whole, to a power of at most 1. */
export function outerPart(whole: Part, power: number): Part {
  const path = `${whole.path}:outer`;
  return { ...whole, path, outer: path, depth: whole.depth + 1, shareOf: events => whole.shareOf(events) ** power };
}

/** The path of an inner stream. */
export const innerPath = (whole: Part, id: number): string => `${whole.path}:${id}`;

/** One of so many inner streams. They get equal shares, of at least one event. */
export function innerPart(whole: Part, count: number, id: number, tick: number): Part {
  return {
    ...whole,
    path: innerPath(whole, id),
    start: whole.start + tick,
    depth: whole.depth + 1,
    isFirst: whole.isFirst && id === 0,
    copies: whole.copies * count,
    shareOf: events => Math.max(1, whole.shareOf(events) / count),
  };
}

/** Whether a draft stands for its generator. Of the inner streams of a `mergeMap`, only the first does. */
export const isLeading = ({ part }: { readonly part?: Part }): boolean => part?.isFirst ?? true;
