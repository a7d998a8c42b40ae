import { misuse } from '../../arguments/checks.js';
import { evaluate } from '../../logic/monitor.js';
import { selectRecords, testAtom } from '../../logic/syntax/atoms.js';
import { mention } from '../../logic/syntax/format.js';
import { FALSE_NODE, TRUE, TRUE_NODE, bodyOf, isPast, type Node } from '../../logic/syntax/formula.js';
import type { Batch } from '../../prefix/prefix.js';
import type { BatchArbitrary } from '../arbitraries.js';
import type { ChoiceRecorder } from './choice-recorder.js';
import { LetterBuilder, type Need } from './letter-builder.js';
import { MOST_STEPS, TOO_LONG, instantsOf, type WordCost } from './word-cost.js';

/** How many instants an operator without a timeout chooses among. */
const OPEN_ENDED = 10;
const LONGEST_OPEN_WORD = 1000;
/** How many instants an operator with a longer timeout chooses among. */
const MOST_CHOICES = 20_000;

/** The error for a formula that words cannot be generated from. */
export function cannotGenerate(problem: string): Error {
  return misuse(new RangeError(`streamGen.fromFormula: ${problem}`));
}

/** Throws for an operator that only says what a word must not be. */
export function checkGenerable(node: Node, tickMs: number | undefined): void {
  const cure = 'Say what the letters should be instead, or give that part a generator with drawnFrom.';
  if (node.kind === 'not') throw cannotGenerate(`a negation cannot be generated: ${mention(node)}. ${cure}`);
  if (node.rule) throw cannotGenerate(`a rule cannot be generated: ${mention(node)}. Use future operators.`);
  if (isPast(node.kind))
    throw cannotGenerate(`a past operator cannot be generated: ${mention(node)}. Use future operators.`);
  if (node.span.unit === 'ms' && tickMs === undefined)
    throw cannotGenerate('an { ms } timeout needs the tickMs option.');
}

/** A formula that must hold at an instant, and `repeats` more after it. */
interface Goal {
  readonly node: Node;
  readonly repeats: number;
}

/** Makes one attempt at a word, letter by letter (Definition 2.6 of the paper). */
export class WordBuilder {
  /** The part of the formula that the attempt failed on. */
  unmet: Node | undefined;
  /** Whether it failed because the word would have been too long. */
  isTooLong = false;
  private readonly agenda = new Map<number, Goal[]>();
  /** What must hold at every instant to the end of the word. */
  private readonly standing = new Set<Node>();
  private readonly word: Batch<unknown>[] = [];
  private steps = 0;

  constructor(
    private readonly recorder: ChoiceRecorder,
    private readonly batches: BatchArbitrary<unknown>,
    private readonly tickMs: number | undefined,
    private readonly cost: WordCost,
  ) {}

  private get time(): number {
    return this.word.length * (this.tickMs ?? 1);
  }

  /** A word that is meant to satisfy the formula, or undefined if the attempt failed. */
  build(formula: Node): Batch<unknown>[] | undefined {
    if (!this.cost.allows(formula, 1, 0)) throw cannotGenerate(TOO_LONG);
    this.plan(0, formula);
    while (this.agenda.size > 0) {
      const due = this.agenda.get(this.word.length) ?? [];
      this.agenda.delete(this.word.length);
      const nodes = [...this.standing];
      for (const { node, repeats } of due) {
        nodes.push(node);
        if (repeats > 0) this.plan(1, node, repeats - 1);
      }
      if (!this.writeLetter(nodes)) return undefined;
      // A standing goal that keeps setting later ones, as `always(next(p))` does, allows no last letter.
      if (this.standing.size > 0 && this.word.length > LONGEST_OPEN_WORD) return undefined;
    }
    return this.word;
  }

  private plan(offset: number, node: Node, repeats = 0): void {
    const instant = this.word.length + offset;
    const goals = this.agenda.get(instant) ?? [];
    goals.push({ node, repeats });
    this.agenda.set(instant, goals);
  }

  /** Draws a letter for the formulas, then lets the binders among them see it and ask for more. */
  private writeLetter(formulas: Node[]): boolean {
    const letter = new LetterBuilder(this.recorder, this.batches);
    for (let todo = formulas.reverse(); todo.length > 0;) {
      const needs: Need[] = [];
      while (todo.length > 0) if (!this.expand(todo.pop()!, todo, needs)) return false;
      const unmet = letter.meet(needs);
      if (unmet) return this.giveUp(unmet.node);
      todo = needs.flatMap(({ node }) => (node.binder ? this.bindLetter(node, letter.records) : [])).reverse();
    }
    this.word.push(letter.records);
    return true;
  }

  /** Breaks a formula into what this letter needs and what later ones must satisfy. */
  private expand(node: Node, todo: Node[], needs: Need[]): boolean {
    const { kind, operands, span } = node;
    const target = operands[operands.length - 1];
    if (++this.steps > MOST_STEPS) throw cannotGenerate(TOO_LONG);
    checkGenerable(node, this.tickMs);
    const instants = instantsOf(node, this.tickMs) ?? OPEN_ENDED;
    // A choice that is too long fails only this attempt, since another choice may fit.
    const holdFor = (held: Node, count: number): void => {
      this.isTooLong ||= !this.cost.allows(held, count, this.steps);
      if (count > 0) todo.push(held);
      if (count > 1) this.plan(1, held, count - 2);
    };
    const after = (offset: number, later: Node): void => {
      this.isTooLong ||= this.word.length + offset > MOST_STEPS;
      if (offset === 0) todo.push(later);
      else this.plan(offset, later);
    };
    const holdThroughout = (): void => {
      if (span.unit === 'word') {
        const last = this.recorder.choose(OPEN_ENDED);
        holdFor(target, 1);
        this.standing.add(target);
        if (last > 0) this.plan(last, TRUE_NODE);
        return;
      }
      holdFor(target, instants);
      // Only a letter past the deadline shows that a duration is over.
      if (span.unit === 'ms') this.plan(instants, TRUE_NODE);
    };

    if (node.generator !== undefined || node.atom || node.binder) needs.push(this.needOf(node));
    else if (kind === 'solved' || (kind === 'or' && operands.length === 0))
      return node.atEnd === TRUE || this.giveUp(node);
    else if (kind === 'named' || kind === 'implies') todo.push(target);
    else if (kind === 'and') for (let index = operands.length - 1; index >= 0; index--) todo.push(operands[index]);
    else if (kind === 'or') todo.push(operands[this.recorder.choose(operands.length)]);
    else if (kind === 'next') after(span.amount, target);
    else if (kind === 'always') holdThroughout();
    else if (kind === 'release' && this.recorder.choose(2) === 1) holdThroughout();
    else {
      const offset = this.recorder.choose(Math.min(instants, MOST_CHOICES));
      after(offset, kind === 'release' ? operands[0] : target);
      if (kind === 'until') holdFor(operands[0], offset);
      if (kind === 'release') holdFor(target, offset + 1);
    }
    return !this.isTooLong;
  }

  private giveUp(node: Node): false {
    this.unmet = node;
    return false;
  }

  private needOf(node: Node): Need {
    const { atom, binder, generator } = node;
    const { time } = this;
    const source = (generator ?? this.batches) as BatchArbitrary<unknown>;
    if (atom) return { node, source, isMetBy: letter => testAtom(atom, letter, time) };
    if (!binder)
      return { node, source, isMetBy: letter => evaluate(node, [letter], { time: () => time }).value === 'true' };
    const isMetBy = (letter: Batch<unknown>): boolean => {
      const possible = this.bodiesOf(node, letter).map(body => body !== FALSE_NODE);
      return node.kind === 'someRecord' ? possible.includes(true) : !possible.includes(false);
    };
    return { node, source, isMetBy };
  }

  private bodiesOf(node: Node, letter: Batch<unknown>): Node[] {
    const { select } = node.binder!;
    return (select ? selectRecords(node.kind, select, letter) : [letter]).map(value => bodyOf(node, value, this.time));
  }

  /** What a binder asks of this letter, now that it is drawn. */
  private bindLetter(node: Node, letter: Batch<unknown>): Node[] {
    const bodies = this.bodiesOf(node, letter);
    if (node.kind === 'someRecord') {
      const possible = bodies.filter(body => body !== FALSE_NODE);
      return [possible[this.recorder.choose(possible.length)]];
    }
    if (node.kind !== 'consume') return bodies;
    if (bodies[0].kind !== 'solved') this.plan(1, bodies[0]);
    return [];
  }
}
