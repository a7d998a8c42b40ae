import type { Node } from '../../logic/syntax/formula.js';
import type { Batch } from '../../prefix/prefix.js';
import type { BatchArbitrary } from '../arbitraries.js';
import type { Draw, ChoiceRecorder } from './choice-recorder.js';

/** How often a batch is drawn for one letter before the attempt at the word is given up. */
export const DRAWS_PER_LETTER = 200;

/** Something that a letter must satisfy, and where to draw batches for it. */
export interface Need {
  readonly node: Node;
  readonly source: BatchArbitrary<unknown>;
  readonly isMetBy: (letter: Batch<unknown>) => boolean;
}

/** Builds one letter, as a union of drawn batches and of records that are asked for by value. */
export class LetterBuilder {
  records: Batch<unknown> = [];
  private needs: readonly Need[] = [];

  constructor(
    private readonly recorder: ChoiceRecorder,
    private readonly batches: BatchArbitrary<unknown>,
  ) {}

  /** Adds records, so that the letter meets these needs as well as the earlier ones. Returns one that it cannot. */
  meet(needs: readonly Need[]): Need | undefined {
    const isDrawn = this.needs.length > 0;
    this.needs = [...this.needs, ...needs];
    const open = needs.filter(need => !this.addWantedRecord(need));
    const sources = [...new Set(open.map(({ source }) => source))];
    if (sources.every(source => isDrawn && source === this.batches) && this.isMetWith([])) return undefined;

    const fits = (draws: readonly Draw[]): boolean => {
      const used = new Set(draws.map(({ source }) => source));
      return used.size === sources.length && sources.every(source => used.has(source)) && this.isMetWith(draws);
    };
    const draws = this.recorder.fill(fits, () => this.search(open, sources));
    if (draws === undefined) return open[0] ?? needs[0];
    this.records = this.recordsWith(draws);
    return undefined;
  }

  private addWantedRecord({ node, isMetBy }: Need): boolean {
    const wanted = node.atom?.wants;
    // The selector may pick something other than the letter's own records.
    if (wanted === undefined || !isMetBy([wanted.record])) return false;
    if (!isMetBy(this.records)) this.records = [...this.records, wanted.record];
    return true;
  }

  private recordsWith(draws: readonly Draw[]): Batch<unknown> {
    return this.records.concat(...draws.map(({ drawn }) => drawn.value));
  }

  private isMetWith(draws: readonly Draw[]): boolean {
    const letter = this.recordsWith(draws);
    return this.needs.every(need => need.isMetBy(letter));
  }

  /** Looks for one batch from each source that meets all the needs, or else for a batch for each need to unite. */
  private search(open: readonly Need[], sources: readonly BatchArbitrary<unknown>[]): Draw[] | undefined {
    const own = new Map<Need, Draw>();
    for (let tries = 0; tries < DRAWS_PER_LETTER; tries++) {
      const draws = sources.map(source => this.recorder.draw(source));
      if (this.isMetWith(draws)) return draws;
      for (const need of open) {
        const draw = draws[sources.indexOf(need.source)];
        if (need.isMetBy(draw.drawn.value)) own.set(need, draw);
      }
      const united = [...new Set(own.values())];
      if (own.size === open.length && this.isMetWith(united)) return united;
    }
    return undefined;
  }
}
