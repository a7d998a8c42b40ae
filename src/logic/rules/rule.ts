import { UNBOUNDED } from '../../values/numbers.js';
import { printFunction, truncate } from '../../values/print.js';
import { pathOf } from '../../values/selector.js';
import type { Fold, FoldState, Statement, When } from '../syntax/fold.js';
import { Node, TRUE_NODE, type Formula } from '../syntax/formula.js';
import { always, and } from '../syntax/operators.js';

/** What the states of all rules have in common. */
export abstract class RuleState implements FoldState {
  breach: Statement | undefined = undefined;
  /** Whether the latest letter broke the rule. */
  broken = false;
  /** Whether there has been anything for the rule to check. */
  exercised = false;

  get dueTime(): number {
    return UNBOUNDED;
  }

  read(letter: unknown, at: When): boolean {
    this.broken = false;
    return this.take(letter, at);
  }

  unfinished(): Statement {
    return this.breach!;
  }

  /** As `read`. */
  protected abstract take(letter: unknown, at: When): boolean;

  /** Notes a breach, unless this letter has had one. */
  protected fail(statement: Statement): void {
    if (!this.broken) [this.broken, this.breach] = [true, statement];
  }
}

/** A selector as a report calls it. */
export const nameOf = (select: (...parameters: never[]) => unknown): string =>
  pathOf(select) ?? truncate(printFunction(select), 40);

/** The parts from which one rule is put together. */
export class Rule<State extends RuleState> {
  private readonly name: string;

  constructor(
    owner: string,
    operands: readonly string[],
    private readonly fold: Fold<State>,
  ) {
    this.name = `${owner}(${operands.join(', ')})`;
  }

  /** A formula about the state at this instant. */
  asks(question: (state: State) => boolean): Node {
    return new Node('fold', { fold: this.fold, question: question as (state: FoldState) => boolean });
  }

  /** A formula that always holds, and is reported as vacuous if the question never did. */
  expects(
    what: string,
    question: (state: State) => boolean = state => state.exercised,
    then: Formula<unknown> = TRUE_NODE,
  ): Node {
    return new Node('implies', {
      operands: [this.asks(question), then as Node],
      ifVacuous: `\`${this.name}\` never had ${what}.`,
    });
  }

  /** The whole rule: at every instant it is not broken, and these hold. */
  always(...demands: Formula<unknown>[]): Formula<unknown> {
    const whole = always(
      and(
        this.asks(state => !state.broken),
        ...demands,
      ),
    );
    return new Node('named', { name: this.name, fold: this.fold, operands: [whole as Node] });
  }
}
