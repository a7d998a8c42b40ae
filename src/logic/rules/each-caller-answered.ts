/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, wrongType } from '../../arguments/checks.js';
import { UNBOUNDED } from '../../host/fast-globals.js';
import { duration } from '../../printing/duration.js';
import { printFunction } from '../../printing/print.js';
import { pathOf } from '../../printing/selector-path.js';
import { isArray, isObject } from '../../values/kinds.js';
import { withFields } from '../../values/with-fields.js';
import { INCONCLUSIVE, type Formula } from '../syntax/formula.js';
import { cureForRead, readsOf } from '../syntax/letter-reads.js';
import type { Statement, Timed } from '../syntax/rule-definition.js';
import { tooManyHeld } from './limits.js';
import { checkScope, optionalMs, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import type { AnySelect, Tick } from './tick.js';
import { state, type Mention } from './wording.js';

const OWNER = 'rules.eachCallerAnswered';
const CURE = 'Pick a fakeClient, as in l => l.services.client.';

/** After one of these, a caller is owed nothing. */
const ENDS_OF_WAIT = ['received', 'failed', 'cancelled'] as const;
const LISTS = ['started', ...ENDS_OF_WAIT, 'completed'] as const;

/** What `rules.eachCallerAnswered` reads of a `fakeClient`. */
export type Callers = Readonly<Record<(typeof LISTS)[number], readonly { readonly id: number }[]>>;

/** Options of `rules.eachCallerAnswered`. */
export interface CallerOptions<L> extends Scope<L> {
  /** How long a caller may wait, that moment included. By default, any time. */
  within?: { ms: number };
}

interface Waiting extends Mention {
  readonly deadline: number;
}

class EachCallerAnswered extends RuleState {
  /** By id, the oldest first. */
  private readonly waiting = new Map<number, Waiting>();
  private oldest: Waiting | undefined = undefined;
  /** It stands behind the oldest. A new iterator would have to pass all the deleted entries. */
  private younger: Iterator<Waiting, undefined> = this.waiting.values();

  constructor(
    private readonly client: AnySelect,
    private readonly within: number,
    private readonly mostHeld: number,
  ) {
    super();
  }

  override get demand(): Timed | undefined {
    return this.oldest;
  }

  override get dueTime(): number {
    return this.oldest?.deadline ?? UNBOUNDED;
  }

  /** A start waits for all the callers that a later one does, and maybe for older ones. */
  override get strictness(): number {
    return -(this.oldest?.at.index ?? UNBOUNDED);
  }

  override get size(): number {
    return this.waiting.size;
  }

  override demandsUpTo(index: number): number {
    return [...this.waiting.values()].filter(({ at }) => at.index <= index).length;
  }

  protected override unfinished(): Statement {
    return this.within === UNBOUNDED
      ? state`the caller ${this.oldest!} never got a value or an error.`
      : state`the caller ${this.oldest!} was still waiting when the run ended.`;
  }

  protected override expire(): void {
    this.fail(() => state`the caller ${this.oldest!} got no value or error within ${duration(this.within)}.`);
  }

  protected take(tick: Tick): boolean {
    let hadCaller = false;
    tick.events.forEach((event, position) => {
      const callers = this.callersIn(event);
      hadCaller ||= LISTS.some(list => callers[list].length > 0);
      for (const caller of callers.started) this.add(caller, tick, position);
      for (const list of ENDS_OF_WAIT) for (const { id } of callers[list]) this.remove(id);
      for (const { id } of callers.completed) {
        const caller = this.waiting.get(id);
        if (caller) this.fail(() => state`the reply to the caller ${caller} completed at ${tick.at} without a value.`);
      }
    });
    return hadCaller;
  }

  private add(caller: { readonly id: number }, tick: Tick, position: number): void {
    const { waiting } = this;
    this.exercised = true;
    if (waiting.has(caller.id)) return;
    const deadline = tick.timeOf(position) + this.within;
    waiting.set(
      caller.id,
      withFields(tick.mention(position), { value: caller, source: pathOf(this.client), deadline }),
    );
    if (waiting.size > this.mostHeld) throw tooManyHeld(this.mostHeld, 'caller', 'without an answer');
    if (this.oldest) return;
    this.younger = waiting.values();
    this.oldest = this.younger.next().value;
  }

  private remove(id: number): void {
    const caller = this.waiting.get(id);
    this.waiting.delete(id);
    if (caller && caller === this.oldest) this.oldest = this.younger.next().value;
  }

  private callersIn(letter: unknown): Callers {
    const { client } = this;
    const callers = client(letter);
    if (isObject(callers) && LISTS.every(list => isArray(callers[list]))) return callers as Callers;
    const cure = readsOf(client, letter)
      .map(cureForRead)
      .findLast(each => each !== undefined);
    const expected = `an object with the lists ${LISTS.join(', ')}`;
    return wrongType(`${OWNER}: the result of ${printFunction(client)}`, expected, callers, cure ?? CURE);
  }
}

/**
 * Each caller of a `fakeClient` gets a value or an error, unless it leaves first. A bare completion is no answer.
 *
 * @example rules.eachCallerAnswered(l => l.services.client, { within: { ms: 5000 } })
 */
export function eachCallerAnswered<L>(client: (letter: L) => Callers, options: CallerOptions<L> = {}): Formula<L> {
  checkFunction(`${OWNER}: the client`, client, CURE);
  const before = checkScope(OWNER, options, arguments, 1, ['within']);
  const within = optionalMs(OWNER, 'within', options.within);
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [nameOf(client)],
    before,
    within,
    expects: ['a caller'],
    pastTheEnd: INCONCLUSIVE,
    create: ({ mostPending }) => new EachCallerAnswered(client as AnySelect, within ?? UNBOUNDED, mostPending),
  });
}
