/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { UNBOUNDED } from '../../host/fast-globals.js';
import { duration } from '../../printing/duration.js';
import type { Statement, Timed } from '../syntax/rule-definition.js';
import { INCONCLUSIVE, type Formula } from '../syntax/formula.js';
import { readsOf } from '../syntax/letter-reads.js';
import { Counts } from './counts.js';
import { checkScope, happeningOf, optionalHappening, optionalMs, type Happening, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import type { Tick, Watched } from './tick.js';
import { joined, state, type Mention } from './wording.js';

/** Options of `rules.follows`. */
export interface FollowsOptions<L> extends Scope<L> {
  /** How long the response may take, that moment included. By default, any time. */
  within?: { ms: number };
  /** Calls off the triggers that are waiting. */
  unless?: Happening<L>;
}

/** The fields of a letter that say how things stand, and not what has just happened. */
const LASTING_FIELDS = ['ended', 'latest', 'open', 'openCalls', 'connected', 'isHeld', 'subscribers', 'timers'];

class Follows extends RuleState {
  /** The oldest trigger without a response. The later ones are served with it, and have more time. */
  private waiting: Mention | undefined = undefined;
  /** The event of that trigger, if the response held at it too. */
  private heldTogether: unknown = undefined;
  private deadline: number = UNBOUNDED;
  private readonly counts = new Counts();

  constructor(
    private readonly trigger: Watched,
    private readonly response: Watched,
    private readonly unless: Watched | undefined,
    private readonly within: number,
  ) {
    super();
  }

  protected override unfinished(): Statement {
    const name = nameOf(this.response.pick);
    return this.withCure(
      this.within === UNBOUNDED
        ? state`${this.waiting!} was never followed by ${name}.`
        : state`${this.waiting!} had not yet been followed by ${name} when the run ended.`,
    );
  }

  override get demand(): Timed | undefined {
    return this.waiting;
  }

  override get dueTime(): number {
    return this.waiting ? this.deadline : UNBOUNDED;
  }

  protected override expire(): void {
    const name = nameOf(this.response.pick);
    this.fail(() =>
      this.withCure(state`${this.waiting!} was not followed by ${name} within ${duration(this.within)}.`),
    );
  }

  protected take(tick: Tick): boolean {
    const { counts } = this;
    if (
      counts.changedQuietly(tick) &&
      this.waiting &&
      (counts.find(this.response, tick) ?? counts.find(this.unless, tick))
    )
      this.waiting = undefined;
    for (let position = 0; position < tick.events.length; position++) {
      const response = tick.happens(this.response, position);
      const unless = tick.happens(this.unless, position);
      const trigger = tick.find(this.trigger, position);
      if (response || unless) this.waiting = undefined;
      if (trigger) this.exercised = true;
      if (!trigger || this.waiting) continue;
      this.waiting = trigger;
      this.deadline = tick.timeOf(position) + this.within;
      this.heldTogether = response ? tick.events[position] : undefined;
    }
    return tick.events.length > 0;
  }

  /** A complaint, and the cure if a state was taken for an event. */
  private withCure(complaint: Statement): Statement {
    const { trigger, response, heldTogether } = this;
    const reads =
      heldTogether === undefined ? [] : [trigger, response].flatMap(({ pick }) => readsOf(pick, heldTogether));
    const lasting = reads.find(({ key }) => LASTING_FIELDS.includes(key));
    if (lasting === undefined) return complaint;
    return joined(
      complaint,
      state`\nThe response held at that event too, but must be a later one. ${lasting.path}.${lasting.key} keeps its value, so it is a state and not an event: compare states with rules.settles.`,
    );
  }
}

/**
 * After each trigger comes a response, as a later event, which may be in the same tick. One response serves all the
 * triggers that wait.
 *
 * @example rules.follows(l => l.input.mouseDown, l => l.output, { within: { ms: 500 }, unless: l => l.input.mouseUp })
 */
export function follows<L>(trigger: Happening<L>, response: Happening<L>, options: FollowsOptions<L> = {}): Formula<L> {
  const owner = 'rules.follows';
  const [cause, effect] = [happeningOf(owner, 'the trigger', trigger), happeningOf(owner, 'the response', response)];
  const before = checkScope(owner, options, arguments, 2, ['within', 'unless']);
  const within = optionalMs(owner, 'within', options.within);
  const unless = optionalHappening(owner, 'unless', options.unless);
  return ruleFormula({
    owner,
    given: arguments,
    operands: [nameOf(trigger), nameOf(response)],
    before,
    within,
    expects: ['its trigger'],
    pastTheEnd: INCONCLUSIVE,
    create: () => new Follows(cause, effect, unless, within ?? UNBOUNDED),
  });
}
