/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { misuse } from '../../arguments/checks.js';
import { UNBOUNDED } from '../../host/fast-globals.js';
import { duration } from '../../printing/duration.js';
import type { Statement, When } from '../syntax/rule-definition.js';
import type { Formula } from '../syntax/formula.js';
import { Counts } from './counts.js';
import { checkScope, happeningOf, optionalHappening, optionalMs, type Happening, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import type { Tick, Watched } from './tick.js';
import { joined, state, type Mention } from './wording.js';

/** When a rule about a span applies. Each event is judged first; then it may close the span; then it may open it. */
export interface Span<L> extends Scope<L> {
  /** Opens the span, or starts it anew. Without it, the span is open from the rule's start. */
  after?: Happening<L>;
  /** Closes it. */
  until?: Happening<L>;
  /** Closes it after so long, leaving out that last instant. */
  for?: { ms: number };
  /** Closes it after so long, that last instant included. */
  within?: { ms: number };
}

interface SpanRule {
  readonly what: Watched;
  readonly after: Watched | undefined;
  readonly until: Watched | undefined;
  readonly ms: number;
  readonly includesEnd: boolean;
  /** Whether `what` belongs inside the span, or outside it. */
  readonly isOnly: boolean;
}

class SpanState extends RuleState {
  /** When the span last opened, and what did that. */
  private opened: { readonly time: number; readonly by?: Mention } | undefined = undefined;
  private closedBy: Mention | undefined = undefined;
  /** Where its time runs out. */
  private end = -UNBOUNDED;
  private readonly counts = new Counts();

  constructor(
    private readonly rule: SpanRule,
    start: When,
  ) {
    super();
    if (rule.after) return;
    this.opened = { time: start.time };
    this.end = start.time + rule.ms;
  }

  override get isSpent(): boolean {
    return !this.rule.isOnly && !this.rule.after && !this.isOpenAt(this.now);
  }

  /** The longer that its span lasts, the more `never` forbids, and the more `only` allows. */
  override get strictness(): number {
    const end = this.isOpenAt(this.now) ? this.end : -UNBOUNDED;
    return this.rule.isOnly ? -end : end;
  }

  protected take(tick: Tick): boolean {
    const { what, after, until } = this.rule;
    const { counts } = this;
    const { length } = tick.events;
    if (counts.changedQuietly(tick))
      this.judge(tick.at.time, counts.find(what, tick), counts.find(until, tick), counts.find(after, tick));
    for (let position = 0; position < length; position++)
      this.judge(
        tick.timeOf(position),
        tick.find(what, position),
        tick.find(until, position),
        tick.find(after, position),
      );
    return length > 0;
  }

  /** In a long tick, an event has its own `time` beside that of its letter, and whichever is in its favour counts. */
  private judge(time: number, event?: Mention, closer?: Mention, opener?: Mention): void {
    const { now } = this;
    const { isOnly, ms } = this.rule;
    const isOpen = this.isOpenAt(isOnly ? now : time);
    if (event && isOpen !== isOnly) this.fail(() => (isOnly ? this.outside(event) : this.inside(event)));
    if (closer && isOpen) this.closedBy = closer;
    if (opener === undefined) return;
    this.opened = { time: now, by: opener };
    this.end = (isOnly ? time : now) + ms;
    this.closedBy = undefined;
    this.exercised = true;
  }

  private isOpenAt(time: number): boolean {
    return this.closedBy === undefined && (this.rule.includesEnd ? time <= this.end : time < this.end);
  }

  private span(): Statement {
    const { ms } = this.rule;
    const length = ms < UNBOUNDED ? ` of ${duration(ms)}` : '';
    const { by } = this.opened!;
    return by ? state`the span${length} opened by ${by}` : state`the span${length} from the start`;
  }

  private inside(event: Mention): Statement {
    const { what, after, until, ms } = this.rule;
    if (!after && !until && ms === UNBOUNDED)
      return state`${event} fits ${nameOf(what.pick)}, which should never happen.`;
    const ending = until ? ', and nothing had closed it.' : '.';
    return joined(
      state`${event} came ${duration(event.at.time - this.opened!.time)} into `,
      this.span(),
      state`${ending}`,
    );
  }

  private outside(event: Mention): Statement {
    const { opened, closedBy, rule } = this;
    if (opened === undefined) return state`${event} came before any ${nameOf(rule.after!.pick)} had opened its span.`;
    if (closedBy) return joined(state`${event} came after ${closedBy} had closed `, this.span(), state`.`);
    const late = event.at.time - opened.time - rule.ms;
    return joined(
      state`${event} came ${late > 0 ? `${duration(late)} after` : 'just at'} the end of `,
      this.span(),
      state`.`,
    );
  }
}

function spanRule(owner: string, what: unknown, span: Span<never>, given: IArguments): Formula<unknown> {
  const watched = happeningOf(owner, 'the first argument', what);
  const before = checkScope(owner, span, given, 1, ['after', 'until', 'for', 'within']);
  const [after, until] = (['after', 'until'] as const).map(name => optionalHappening(owner, name, span[name]));
  const [forMs, withinMs] = (['for', 'within'] as const).map(name => optionalMs(owner, name, span[name]));
  if (forMs !== undefined && withinMs !== undefined)
    throw misuse(
      new TypeError(
        `${owner}: give for or within, but not both. for leaves out its last instant, and within includes it.`,
      ),
    );
  const ms = forMs ?? withinMs ?? UNBOUNDED;
  const isOnly = owner === 'rules.only';
  if (isOnly && !after && !until && ms === UNBOUNDED)
    throw misuse(
      new TypeError(`${owner}: a span that is always open allows everything. Give it after, until, for or within.`),
    );
  const rule = { what: watched, after, until, ms, includesEnd: forMs === undefined, isOnly };
  return ruleFormula({
    owner,
    given,
    operands: [nameOf(watched.pick)],
    before,
    durations: [forMs, withinMs],
    expects: after ? [`its after, ${nameOf(after.pick)}`] : [],
    create: (_, start) => new SpanState(rule, start),
  });
}

/**
 * Something never happens; or, with the options, never between two events, or never for some time after one.
 *
 * @example rules.never(l => l.services.api.started, { after: l => l.input.pause, until: l => l.input.resume })
 * @example rules.never(l => l.output, { after: l => l.input.query, for: { ms: 300 } })
 */
export function never<L>(what: Happening<L>, span: Span<L> = {}): Formula<L> {
  return spanRule('rules.never', what, span, arguments);
}

/**
 * Something happens only between two events, or only for some time after one.
 *
 * @example rules.only(l => l.output, { after: l => l.input.mouseDown, until: l => l.input.mouseUp })
 */
export function only<L>(what: Happening<L>, span: Span<L>): Formula<L> {
  return spanRule('rules.only', what, span ?? {}, arguments);
}
