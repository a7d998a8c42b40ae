/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { wrongType } from '../../arguments/checks.js';
import { UNBOUNDED, max } from '../../host/fast-globals.js';
import { escapeControls, plural } from '../../printing/print.js';
import { isObject } from '../../values/kinds.js';
import { testAtom } from '../syntax/atoms.js';
import type { Statement, Timed, When } from '../syntax/rule-definition.js';
import { INCONCLUSIVE, TRUE, type Formula } from '../syntax/formula.js';
import { checkScope, happeningOf, optionalMs, type Happening, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import { outcomeOf, type Tick } from './tick.js';
import { state } from './wording.js';

/** Options of `rules.releasedAfter`. */
export interface ReleaseOptions<L> extends Scope<L> {
  /** Time for what cannot be cancelled, such as an awaited promise, to end. */
  within?: { ms: number };
}

const OWNER = 'rules.releasedAfter';

interface Holdings {
  readonly subscribers: number | Record<string, number>;
  readonly services?: Record<string, { readonly open: number; readonly holdings?: Record<string, number> }>;
  readonly timers: number;
}

function stillHeld({ subscribers, services = {}, timers }: Holdings): string[] {
  const inputs = typeof subscribers === 'number' ? [['', subscribers] as const] : Object.entries(subscribers);
  return [
    ...inputs
      .filter(([, count]) => count > 0)
      .map(([name, count]) => `input${name && `.${escapeControls(name)}`} had ${plural(count, 'subscriber')}`),
    ...Object.entries(services).flatMap(([name, { open, holdings }]) =>
      Object.entries({ 'open call': open, ...holdings })
        .filter(([, count]) => count > 0)
        .map(([what, count]) => `services.${escapeControls(name)} had ${plural(count, what)}`),
    ),
    ...(timers > 0 ? [`${plural(timers, 'timer was', 'timers were')} pending`] : []),
  ];
}

const OWN_SUBSCRIPTIONS =
  "\nThe test's own subscriptions count too: end those with take(1) or takeUntil, or make the calls with drive.";

function hasSubscribers({ subscribers }: Holdings): boolean {
  return (typeof subscribers === 'number' ? [subscribers] : Object.values(subscribers)).some(count => count > 0);
}

class Released extends RuleState {
  private triggered: Timed | undefined = undefined;
  /** What was held at the end of the latest tick, as the end of a sentence, and when that was. */
  private held: { readonly what: string; readonly at: When } | undefined = undefined;
  private deadline: number = UNBOUNDED;

  constructor(
    private readonly isTrigger: (letter: unknown, time: number) => boolean,
    private readonly within: number,
  ) {
    super();
  }

  protected override unfinished(): Statement {
    return state`the trigger held at ${this.triggered!.at}, and when the run ended, ${this.held!.what}`;
  }

  override get demand(): Timed | undefined {
    return this.held && this.triggered;
  }

  override get dueTime(): number {
    return this.held ? this.deadline : UNBOUNDED;
  }

  override get strictness(): number {
    return -max(this.deadline, this.now);
  }

  protected override expire(): void {
    const { what, at } = this.held!;
    this.fail(() => state`the trigger held at ${this.triggered!.at}, but at the end of the tick at ${at}, ${what}`);
  }

  protected take(tick: Tick): boolean {
    const { letter, at, endsRule } = tick;
    if (!isObject(letter) || typeof letter.timers !== 'number')
      wrongType(
        `${OWNER}: a letter`,
        'one of a plain observable under test',
        letter,
        'Use explore, forAllObservable or runObservable.',
      );
    if (endsRule) return true;
    if (this.triggered === undefined && this.isTrigger(letter, at.time)) {
      this.triggered = { value: undefined, at };
      // The trigger sees the whole tick, so it may have been the last event.
      this.deadline = this.within > 0 ? tick.timeOf(tick.events.length - 1) + this.within : at.time;
      this.exercised = true;
    }
    if (this.triggered === undefined) return false;
    const holdings = letter as unknown as Holdings;
    const held = stillHeld(holdings);
    const advice = held.length > 0 && hasSubscribers(holdings) ? OWN_SUBSCRIPTIONS : '';
    this.held = held.length > 0 ? { what: `${held.join(', and ')}.${advice}`, at } : undefined;
    if (this.held && at.time >= this.deadline) this.expire();
    return false;
  }
}

/**
 * Nothing leaks: from the end of the tick in which the trigger happens, no input or fake has a subscriber, no call is open
 * and no timer is pending.
 *
 * @example rules.releasedAfter(l => l.input.destroy)
 */
export function releasedAfter<L>(trigger: Happening<L>, options?: ReleaseOptions<L> | number): Formula<L> {
  const happening = happeningOf(OWNER, 'the trigger', trigger);
  const before = checkScope(OWNER, options, arguments, 1, ['within']);
  const within = optionalMs(OWNER, 'within', typeof options === 'object' ? options.within : undefined);
  const source = happening.pick as (letter: unknown, time: number) => unknown;
  const atom = {
    source,
    test: (letter: unknown, time: number) => outcomeOf(happening, letter, source(letter, time)) !== undefined,
  };
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [nameOf(trigger)],
    before,
    within,
    expects: ['its trigger'],
    pastTheEnd: within ? INCONCLUSIVE : TRUE,
    create: () => new Released((letter, time) => testAtom(atom, letter, time), within ?? 0),
  });
}
