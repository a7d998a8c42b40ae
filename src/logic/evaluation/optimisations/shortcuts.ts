import type { Node } from '../../syntax/formula.js';
import type { Answer, PredicateRunner } from '../predicate-runner.js';
import type { Residual } from '../residual.js';
import { isOfRule } from '../rules/rule-obligation.js';
import { IN_STEP, compare, type Comparing } from './implication.js';

/** A decision tree of questions. A path that ends in `unchanged` is known to leave the residual as it is. */
interface Fork {
  readonly question: Node;
  ifYes: Path;
  ifNo: Path;
}
type Path = Fork | 'unchanged' | undefined;

interface Shape {
  readonly sample: Residual;
  path: Path;
  learnt: number;
}

const LARGEST_RESIDUAL = 16;
const MOST_SHAPES = 6;
const MOST_PATHS = 64;
const LONGEST_PATH = 64;
/** After so many letters in a row have changed the residual, no shapes are looked for until one does not. */
const MOST_CHANGES = 64;
const NO_DEADLINE = Infinity;

const isYes = (answer: Answer): boolean => (typeof answer === 'boolean' ? answer : answer.length > 0);

/**
 * Most letters leave a residual as it is. Which answers did so is remembered, so that a letter which gives
 * the same answers, before any deadline, costs only its predicates. What is learnt holds for every residual
 * of the same shape, for the reason that a queue's first member speaks for the rest.
 */
export class Shortcuts {
  private readonly shapes: Shape[] = [];
  private residual: Residual | undefined = undefined;
  private shape: Shape | undefined = undefined;
  private dueIndex = NO_DEADLINE;
  private dueTime = NO_DEADLINE;
  /** The questions about the current letter, and their answers, up to `asked`. */
  private readonly questions: Node[] = [];
  private readonly answers: Answer[] = [];
  private asked = 0;
  /** How many of them the full progression has reached; the others were asked on a shortcut that led nowhere. */
  private replayed = 0;
  private repeatable = false;
  private changesInARow = 0;

  constructor(
    private readonly predicates: PredicateRunner,
    private readonly comparing: Comparing,
  ) {}

  /** Whether the letter is known to leave the residual as it is. If not, the full progression must follow. */
  leavesAlone(residual: Residual, index: number, time: number): boolean {
    if (residual !== this.residual) this.recognise(residual);
    const { shape } = this;
    const usable = shape !== undefined && index < this.dueIndex && time <= this.dueTime;
    let asked = 0;
    for (let path = usable ? shape.path : undefined; path !== undefined; asked++) {
      if (path === 'unchanged') {
        this.changesInARow = 0;
        return true;
      }
      const answer = this.predicates.answer(path.question);
      this.questions[asked] = path.question;
      this.answers[asked] = answer;
      path = isYes(answer) ? path.ifYes : path.ifNo;
    }
    this.asked = asked;
    this.replayed = 0;
    this.repeatable = usable;
    this.comparing.coincidence = false;
    return false;
  }

  /** Answers a question of the full progression, without running a predicate twice. */
  ask(question: Node): Answer {
    if (this.replayed < this.asked) {
      if (this.questions[this.replayed].identity === question.identity) return this.answers[this.replayed++];
      // A repeated subformula may be skipped on one letter and not on another.
      this.conclude(false);
    }
    const answer = this.predicates.answer(question);
    this.repeatable &&= this.asked < LONGEST_PATH;
    if (this.repeatable) {
      this.questions[this.asked] = question;
      this.answers[this.asked] = answer;
      this.replayed = ++this.asked;
    }
    return answer;
  }

  /** Notes that this letter's outcome depends on more than its answers. */
  spoil(): void {
    this.repeatable = false;
  }

  /** Ends the full progression of a letter, and learns from it if it changed nothing. */
  conclude(unchanged: boolean): void {
    const { shape, asked } = this;
    if (unchanged && this.repeatable && !this.comparing.coincidence && shape!.learnt++ < MOST_PATHS)
      shape!.path = this.graft(shape!.path, 0, asked);
    this.changesInARow = unchanged ? 0 : this.changesInARow + 1;
    this.asked = this.replayed = 0;
    this.repeatable = false;
  }

  private graft(path: Path, from: number, to: number): Path {
    if (from === to) return 'unchanged';
    const fork = (path as Fork | undefined) ?? { question: this.questions[from], ifYes: undefined, ifNo: undefined };
    const branch = isYes(this.answers[from]) ? 'ifYes' : 'ifNo';
    fork[branch] = this.graft(fork[branch], from + 1, to);
    return fork;
  }

  private recognise(residual: Residual): void {
    this.shape = undefined;
    this.residual = this.changesInARow > MOST_CHANGES ? undefined : residual;
    if (this.residual === undefined) return;
    this.dueIndex = this.dueTime = NO_DEADLINE;
    if (residual.size > LARGEST_RESIDUAL || !this.noteDeadlines(residual)) return;
    for (const shape of this.shapes) if (compare(shape.sample, residual, this.comparing) & IN_STEP) this.shape = shape;
    if (this.shape !== undefined) return;
    if (this.shapes.length === MOST_SHAPES) this.shapes.shift();
    this.shapes.push((this.shape = { sample: residual, path: undefined, learnt: 0 }));
  }

  /** Finds the earliest deadlines. A queue gets no shortcuts: how many of its members are asked varies. Nor does a rule, which must read every letter. */
  private noteDeadlines(residual: Residual): boolean {
    if (residual.form === 'queue') return false;
    if (residual.form === 'junction') return residual.items.every(item => this.noteDeadlines(item));
    if (isOfRule(residual)) return false;
    const { deadline, node } = residual;
    if (node.span.unit === 'ms') this.dueTime = deadline < this.dueTime ? deadline : this.dueTime;
    else this.dueIndex = deadline < this.dueIndex ? deadline : this.dueIndex;
    return true;
  }
}
