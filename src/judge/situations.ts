import { isMisuse, misuse } from '../arguments/checks.js';
import { SharedInstant } from '../logic/evaluation/rules/rule-instant.js';
import { Counts } from '../logic/rules/counts.js';
import { Tick } from '../logic/rules/tick.js';
import type { HappeningLog, Watched } from '../logic/syntax/rule-definition.js';
import { print } from '../printing/print.js';
import { WordReader } from '../run/word.js';

/** The situations of `mustReach`, by their names. */
export type Situations = ReadonlyMap<string, Watched>;

/** Looks out for situations in one case while that runs. Their functions are shown what those of `rules.never` are. */
export class SituationWatcher extends WordReader {
  private readonly found = new Set<string>();
  private counts = new Counts();
  private mistake: Error | undefined = undefined;

  constructor(
    private readonly situations: Situations,
    private readonly log: HappeningLog,
  ) {
    super();
  }

  /** The names of those that happened. It throws if a function did, which had to wait until the case was torn down. */
  reached(): readonly string[] {
    if (this.mistake) throw this.mistake;
    return [...this.found];
  }

  /** Forgets what it has read, since the letters had to be repaired. */
  restart(): void {
    this.found.clear();
    this.counts = new Counts();
    this.stretches = 0;
    this.mistake = undefined;
  }

  protected read(letter: unknown, index: number): void {
    const { counts, found } = this;
    if (found.size === this.situations.size || this.mistake) return;
    // No situation is told the time.
    const tick = new Tick(new SharedInstant({ index, time: 0, letter }, false, this.log), undefined);
    const isQuietChange = counts.changedQuietly(tick);
    for (const [name, happening] of this.situations) {
      if (found.has(name)) continue;
      try {
        const happens = isQuietChange
          ? counts.find(happening, tick) !== undefined
          : tick.events.some((_, position) => tick.find(happening, position));
        if (happens) found.add(name);
      } catch (error) {
        const problem = `${happening.owner} threw ${print(error)}.`;
        this.mistake ??= isMisuse(error) ? error : misuse(new Error(problem, { cause: error }));
      }
    }
  }
}
