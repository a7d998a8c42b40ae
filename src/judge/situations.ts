import { isMisuse, misuse } from '../arguments/checks.js';
import { SharedInstant } from '../logic/evaluation/rules/rule-instant.js';
import { Counts } from '../logic/rules/counts.js';
import { Tick } from '../logic/rules/tick.js';
import type { HappeningLog, Watched } from '../logic/syntax/rule-definition.js';
import { print } from '../printing/print.js';
import type { Word } from '../run/word.js';

/** The situations of `mustReach`, by their names. */
export type Situations = ReadonlyMap<string, Watched>;

/** Looks out for situations in one case while that runs. Their functions are shown what those of `rules.never` are. */
export class SituationWatcher {
  private readonly found = new Set<string>();
  private counts = new Counts();
  private stretch = 0;
  private mistake: Error | undefined = undefined;

  constructor(
    private readonly situations: Situations,
    private readonly word: Word,
    private readonly log: HappeningLog,
  ) {}

  /** The names of those that happened. It throws if a function did, which had to wait until the case was torn down. */
  reached(): readonly string[] {
    if (this.mistake) throw this.mistake;
    return [...this.found];
  }

  /** Reads the letters that it has not read yet. */
  catchUp(): void {
    const { word, situations, found } = this;
    for (; this.stretch < word.letters.length && found.size < situations.size && !this.mistake; this.stretch++) {
      // No situation is told the time.
      const instant = { index: word.starts[this.stretch], time: 0, letter: word.letters[this.stretch] };
      this.read(new Tick(new SharedInstant(instant, false, this.log), undefined));
    }
  }

  /** Forgets what it has read, since the letters had to be repaired. */
  restart(): void {
    this.found.clear();
    this.counts = new Counts();
    this.stretch = 0;
    this.mistake = undefined;
  }

  private read(tick: Tick): void {
    const { counts, found } = this;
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
