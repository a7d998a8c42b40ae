import type * as fc from 'fast-check';
import type { Batch } from '../../prefix/prefix.js';
import type { BatchArbitrary } from '../arbitraries.js';

/** One batch that was drawn, with what it takes to shrink it. */
export interface Draw {
  readonly source: BatchArbitrary<unknown>;
  readonly drawn: fc.Value<Batch<unknown>>;
  /** False for one that was first drawn while shrinking: shrinking those too might never end. */
  readonly shrinkable: boolean;
}

/** All the random choices that went into a word. Building from a simpler recording is how a word shrinks. */
export interface Recording {
  readonly choices: readonly number[];
  /** The draws that were accepted together, for one letter. */
  readonly fills: readonly (readonly Draw[])[];
}

/** The source of choices for one attempt at a word: an earlier recording where it fits, or else the random generator. */
export class ChoiceRecorder {
  readonly choices: number[] = [];
  readonly fills: (readonly Draw[])[] = [];
  private nextFill = 0;

  constructor(
    private readonly random: fc.Random,
    private readonly bias: number | undefined,
    private readonly earlier?: Recording,
  ) {}

  /** A whole number below `count`. */
  choose(count: number): number {
    const { earlier, choices } = this;
    const choice = earlier
      ? Math.min(earlier.choices[choices.length] ?? 0, count - 1)
      : this.random.nextInt(0, count - 1);
    choices.push(choice);
    return choice;
  }

  /** A fresh batch. */
  draw(source: BatchArbitrary<unknown>): Draw {
    return { source, drawn: source.generate(this.random, this.bias), shrinkable: this.earlier === undefined };
  }

  /** The next recorded fill that fits, or else what `search` finds. */
  fill(
    fits: (draws: readonly Draw[]) => boolean,
    search: () => readonly Draw[] | undefined,
  ): readonly Draw[] | undefined {
    const recorded = this.earlier?.fills ?? [];
    let position = this.nextFill;
    while (position < recorded.length && !fits(recorded[position])) position++;
    if (position < recorded.length) this.nextFill = position + 1;
    const draws = position < recorded.length ? recorded[position] : search();
    if (draws) this.fills.push(draws);
    return draws;
  }
}

function replaced<T>(items: readonly T[], position: number, item: T): T[] {
  return items.map((old, index) => (index === position ? item : old));
}

/** Recordings that are simpler than this one: first in its choices, then in its batches. */
export function* simplerThan({ choices, fills }: Recording): Generator<Recording> {
  for (const [position, choice] of choices.entries()) {
    for (const smaller of new Set([0, choice >> 1, choice - 1])) {
      if (smaller >= 0 && smaller < choice) yield { fills, choices: replaced(choices, position, smaller) };
    }
  }
  for (const [position, draws] of fills.entries()) {
    for (const [index, draw] of draws.entries()) {
      if (!draw.shrinkable) continue;
      for (const drawn of draw.source.shrink(draw.drawn.value, draw.drawn.context)) {
        yield { choices, fills: replaced(fills, position, replaced(draws, index, { ...draw, drawn })) };
      }
    }
  }
}
