import * as fc from 'fast-check';
import type { Draft } from './draft.js';
import { dropped, spare, withFewerCalls } from './dropping.js';
import { withStep, withSteps, type ShrinkStrategy } from './edits.js';

// A user's moves are a way through the subject's states. A detour can only go as a whole, wherever it starts.

/** Longer drafts are left to `dropStretches`, apart from their short detours, since each try is a run. */
const MOST_FOR_ANY_DETOUR = 24;
const SHORT_DETOUR = 6;
/** With more moves than this, no call is dropped with a detour, and no shortcut is tried. */
const MOST_FOR_GUESSES = 16;
/** The most moves that are kept before the last ones, and the most calls that are kept with those. */
const MOST_FIRST_MOVES = 3;
const MOST_LAST_CALLS = 5;
/** The most moves that one shortcut stands for. */
const LONGEST_SHORTCUT = 4;

/** A strategy for each stretch of so many moves or fewer that a draft can spare, the longest first. */
function eachStretch(
  drafts: readonly Draft[],
  longest: (moves: number) => number,
  edit: (which: number, from: number, count: number) => Iterable<readonly Draft[]>,
): ShrinkStrategy[] {
  const strategies: ShrinkStrategy[] = [];
  for (const [which, draft] of drafts.entries()) {
    if (draft.spec.shortcuts === undefined) continue;
    const { length } = draft.steps;
    for (let count = Math.min(spare(draft), longest(length)); count > 0; count--)
      strategies.push(function* () {
        for (let from = 0; from + count < length; from++) yield* edit(which, from, count);
      });
  }
  return strategies;
}

const without = (drafts: readonly Draft[], which: number, from: number, count: number): Draft[][] =>
  dropped(drafts[which], from, count).map(steps => withSteps(drafts, which, steps));

/** Drops a stretch of moves of any length, at any place. */
export function dropDetours(drafts: readonly Draft[]): ShrinkStrategy[] {
  return eachStretch(
    drafts,
    moves => (moves > MOST_FOR_ANY_DETOUR ? SHORT_DETOUR : moves),
    (which, from, count) => without(drafts, which, from, count),
  );
}

/** The drafts with only the last calls of each fake. */
const withLastCalls = (drafts: readonly Draft[], count: number): Draft[] =>
  drafts.map(draft =>
    draft.spec.role === 'calls' && draft.steps.length > Math.max(count, draft.spec.count.min)
      ? { ...draft, steps: draft.steps.slice(draft.steps.length - Math.max(count, draft.spec.count.min)) }
      : draft,
  );

/** A fault shows in the last moves and calls. This keeps those and the first few moves, however many calls lie between. */
export function keepLastMoves(drafts: readonly Draft[]): ShrinkStrategy[] {
  const calls = Math.max(0, ...drafts.map(({ spec, steps }) => (spec.role === 'calls' ? steps.length : 0)));
  return drafts.flatMap((draft, which) => {
    if (draft.spec.shortcuts === undefined || calls === 0) return [];
    return Array.from(
      { length: MOST_FIRST_MOVES + 1 },
      (_, first) =>
        function* () {
          for (let last = 1; last <= MOST_FOR_GUESSES; last++) {
            const count = draft.steps.length - first - last;
            if (count < 1 || count > spare(draft)) continue;
            const [fewer] = without(drafts, which, first, count);
            for (let kept = 0; kept <= Math.min(last, calls - 1, MOST_LAST_CALLS); kept++)
              yield withLastCalls(fewer, kept);
          }
        },
    );
  });
}

/** Drops a stretch of moves together with calls that it may have caused. */
export function dropDetoursWithCalls(drafts: readonly Draft[]): ShrinkStrategy[] {
  return eachStretch(
    drafts,
    moves => (moves > MOST_FOR_GUESSES ? 0 : moves),
    (which, from, count) => withFewerCalls(without(drafts, which, from, count).at(-1)!),
  );
}

/** Puts one other move in the place of several, at the time of the last. */
export function takeShortcuts(drafts: readonly Draft[]): ShrinkStrategy[] {
  return eachStretch(
    drafts,
    moves => (moves > MOST_FOR_GUESSES ? 0 : LONGEST_SHORTCUT - 1),
    function* (which, from, count) {
      const fewer = without(drafts, which, from, count).at(-1)!;
      const { spec, steps } = fewer[which];
      for (const value of spec.shortcuts!)
        yield withStep(fewer, which, from, { ...steps[from], value: new fc.Value(value, undefined) });
    },
  );
}
