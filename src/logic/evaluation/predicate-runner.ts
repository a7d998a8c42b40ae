import { selectRecords, testAtom } from '../syntax/atoms.js';
import { bodyOf, type Node } from '../syntax/formula.js';
import type { Instant } from './node-evaluation.js';
import type { Decide } from './past/finding.js';
import { Past } from './past/past.js';
import { Steadiness } from './past/steadiness.js';

/** What a node says about the current letter: a truth value, or a quantifier's records. */
export type Answer = boolean | readonly unknown[];

/** The instant before the first letter. */
export const BEFORE_THE_WORD: Instant = { index: -1, time: 0, letter: undefined };

const testNode = ({ atom }: Node, subject: unknown, time: number): boolean => testAtom(atom!, subject, time);

/** Runs the user's predicates and binders on the instant being read, and notes how long their answers will stand. */
export class PredicateRunner {
  readonly past: Past;
  readonly steadiness: Steadiness;
  /** The instant being read. */
  at = BEFORE_THE_WORD;
  private readonly ticking: boolean;
  private remembered: { readonly letter: unknown; readonly results: Map<Node, unknown> } | undefined = undefined;

  constructor(root: Node, history: number, tickMs: number | undefined, decide: Decide) {
    this.steadiness = new Steadiness(tickMs);
    this.past = new Past(root, history, decide, this.steadiness);
    this.ticking = tickMs !== undefined;
  }

  /**
   * From now on, asks each predicate only once about this letter; with undefined, every time again. The ticks that
   * have the letter can then be read later, although a predicate may look at state that has changed since.
   */
  rememberAnswersTo(letter: unknown): void {
    this.remembered = letter === undefined ? undefined : { letter, results: new Map() };
  }

  /** What an atom, a quantifier's selector or a past operator says. */
  answer(node: Node): Answer {
    const { at } = this;
    if (node.atom !== undefined) return this.test(node, at.letter);
    if (node.binder !== undefined) return selectRecords(node.kind, node.binder.select!, at.letter);
    if (node.gathers !== undefined) return this.test(node.operands[0], this.past.gather(node, at));
    return this.past.find(node, at)?.holds ?? node.kind === 'historically';
  }

  /** What a binder builds from a letter or a record. */
  bodyOf(node: Node, value: unknown): Node {
    this.noteUseOfTime(node);
    return this.remembers(node, value) ? this.recall(node, bodyOf) : bodyOf(node, value, this.at.time);
  }

  private test(node: Node, subject: unknown): boolean {
    this.noteUseOfTime(node);
    return this.remembers(node, subject) ? this.recall(node, testNode) : testNode(node, subject, this.at.time);
  }

  private remembers(node: Node, subject: unknown): boolean {
    return this.remembered !== undefined && subject === this.remembered.letter && !node.takesTime;
  }

  private recall<T>(node: Node, run: (node: Node, letter: unknown, time: number) => T): T {
    const { letter, results } = this.remembered!;
    if (!results.has(node)) results.set(node, run(node, letter, this.at.time));
    return results.get(node) as T;
  }

  private noteUseOfTime(node: Node): void {
    if (this.ticking && node.takesTime) this.steadiness.pin(this.at.index);
  }
}
