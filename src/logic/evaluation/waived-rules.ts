import type { RuleProgress } from '../syntax/rule-definition.js';
import type { FormulaProblem } from './formula-problem.js';

/** Finds, over many words, the rules about an end state whose `before` always came first. Each goes by what to say then. */
export class WaivedRules {
  private readonly waived = new Set<string>();
  private readonly judged = new Set<string>();
  /** The starts in the current word that have something to judge at its end. */
  private readonly running = new Map<RuleProgress, string>();

  /** Notes a start that has just read a letter. */
  note(sentence: string, state: RuleProgress): void {
    if (this.judged.has(sentence)) return;
    if (state.wasDue || state.violation) this.judged.add(sentence);
    else if (state.isOver) {
      this.waived.add(sentence);
      this.running.delete(state);
    } else if (state.exercised) this.running.set(state, sentence);
  }

  /** Notes that the word is over. */
  endWord(): void {
    if (this.running.size === 0) return;
    for (const sentence of this.running.values()) this.judged.add(sentence);
    this.running.clear();
  }

  problems(): FormulaProblem[] {
    return [...this.waived].filter(each => !this.judged.has(each)).map(sentence => ({ sentence, place: undefined }));
  }
}
