/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkWhole, outOfRange, wrongType } from '../../arguments/checks.js';
import { MinHeap } from '../../collections/min-heap.js';
import { UNBOUNDED } from '../../host/fast-globals.js';
import { duration } from '../../printing/duration.js';
import { plural } from '../../printing/print.js';
import { pathOf } from '../../printing/selector-path.js';
import { keyOf } from '../../values/equality.js';
import { isArray, isObject } from '../../values/kinds.js';
import { selectRecords } from '../syntax/atoms.js';
import type { Statement, Timed } from '../syntax/fold.js';
import type { Formula } from '../syntax/formula.js';
import { checkScope, happeningOf, type Records, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { Rule, nameOf } from './rule.js';
import type { Tick, Watched } from './tick.js';
import { joined, state, type Mention } from './wording.js';

/** A pause in milliseconds, or the least and the greatest. */
export type Pause = number | readonly [min: number, max: number];

/** Options of `rules.retries`. */
export interface RetriesOptions<L> extends Scope<L> {
  /** How often a request is retried. By default, for as long as it fails. */
  count?: number;
  /** The pause before a retry, of which the first is 1. A range allows for jitter. */
  delay: Pause | ((retry: number) => Pause);
}

interface Call {
  readonly id: number;
  readonly request: unknown;
}

/** The time after a failure in which a retry must come; or, after the last, must not. */
interface Expected extends Timed {
  readonly failure: Mention;
  readonly retry: number;
  readonly pause: readonly [number, number];
  /** The calls with an equal request that are expected, this one among them. */
  readonly siblings: Set<Expected>;
  readonly key: unknown;
  /** An equal call that came too soon, for the report. */
  early?: Mention;
}

const OWNER = 'rules.retries';
/** The rule is not told which retries succeed, so it remembers this many of the latest. */
const REMEMBERED_RETRIES = 10_000;
/** How many of a function's pauses `explore` is told of. */
const FIRST_PAUSES = 4;
/** The formula's own timeout for a wait, whose real deadline only the state knows. */
const ANY_DEADLINE = 1e14;

function checkPause(pause: unknown, what: string): readonly [number, number] {
  const [min, max] = (isArray(pause) && pause.length === 2 ? pause : [pause, pause]) as number[];
  if (!(Number.isFinite(min) && Number.isFinite(max) && 0 <= min && min <= max))
    outOfRange(`${OWNER}: ${what}`, 'a number of milliseconds, 0 or more, or a range [min, max] of them', pause);
  return [min, max];
}

// Letters have whole ticks, so a fraction can come out on either side.
const deadlineOf = ({ at, pause }: Expected): number => at.time + Math.ceil(pause[1]);
const earliestOf = ({ at, pause }: Expected): number => at.time + Math.floor(pause[0]);

const describePause = ([min, max]: Expected['pause']): string =>
  min === max ? duration(min) : `${duration(min)} to ${duration(max)}`;

class Retries extends RuleState {
  private readonly retryNumbers = new Map<number, number>();
  private readonly byRequest = new Map<unknown, Set<Expected>>();
  private readonly due = new MinHeap<Expected>((a, b) => deadlineOf(a) < deadlineOf(b));
  private readonly forbidden = new MinHeap<Expected>((a, b) => deadlineOf(a) < deadlineOf(b));

  constructor(
    private readonly calls: Watched,
    private readonly failures: Watched,
    private readonly count: number,
    private readonly pauseBefore: (retry: number) => readonly [number, number],
  ) {
    super();
  }

  override unfinished(): Statement {
    return state`${this.oldestDemand()!.failure} had not yet been retried when the run ended.`;
  }

  protected override oldestDemand(): Expected | undefined {
    const { due } = this;
    while (due.first && !due.first.siblings.has(due.first)) due.removeFirst();
    return due.first;
  }

  protected override nextDeadline(): number {
    const next = this.oldestDemand();
    return next ? deadlineOf(next) : UNBOUNDED;
  }

  protected override expire(): void {
    const next = this.oldestDemand()!;
    const { failure, retry, pause, early } = next;
    const instead = early ? state`, but after ${duration(early.at.time - failure.at.time)}, by ${early}.` : state`.`;
    this.fail(() =>
      joined(state`${failure} was not followed by retry ${retry} after ${describePause(pause)}`, instead),
    );
    this.forget(next);
  }

  protected take(tick: Tick): boolean {
    const { forbidden } = this;
    for (; forbidden.first && deadlineOf(forbidden.first) < tick.at.time; forbidden.removeFirst())
      this.forget(forbidden.first);
    for (let position = 0; position < tick.events.length; position++) {
      for (const call of this.callsAt(tick, position, this.calls)) this.onCall(call);
      for (const failure of this.callsAt(tick, position, this.failures)) this.onFailure(failure);
    }
    return tick.events.length > 0;
  }

  private callsAt(tick: Tick, position: number, { pick }: Watched): (Mention & Timed<Call>)[] {
    return selectRecords(OWNER, pick, tick.events[position]).map(value => {
      if (!isObject(value) || !('id' in value && 'request' in value))
        wrongType(
          `${OWNER}: a call`,
          '{ id, request }',
          value,
          'Select l.services.api.started, and l.services.api.failed.',
        );
      const mention = tick.mention(position);
      return { ...mention, source: mention.source ?? pathOf(pick), value: value as unknown as Call };
    });
  }

  private onCall(call: Mention & Timed<Call>): void {
    const isBetter = (a: Expected, b: Expected): boolean =>
      a.retry > this.count === b.retry > this.count ? deadlineOf(a) < deadlineOf(b) : a.retry <= this.count;
    let best: Expected | undefined;
    for (const expected of this.byRequest.get(keyOf(call.value.request)) ?? []) {
      if (call.at.time < earliestOf(expected)) expected.early ??= call;
      else if (best === undefined || isBetter(expected, best)) best = expected;
    }
    if (best === undefined) return;
    this.forget(best);
    if (best.retry > this.count)
      return this.fail(
        () =>
          state`${call} is one retry too many: ${best.failure} was the last of ${plural(this.count + 1, 'attempt')}.`,
      );
    const { retryNumbers } = this;
    retryNumbers.set(call.value.id, best.retry);
    if (retryNumbers.size > 2 * REMEMBERED_RETRIES)
      for (const id of [...retryNumbers.keys()].slice(0, REMEMBERED_RETRIES)) retryNumbers.delete(id);
  }

  private onFailure(failure: Mention & Timed<Call>): void {
    const { value, at } = failure;
    const retry = (this.retryNumbers.get(value.id) ?? 0) + 1;
    this.retryNumbers.delete(value.id);
    const key = keyOf(value.request);
    const siblings = this.byRequest.get(key) ?? new Set();
    const expected = { value, at, failure, retry, pause: this.pauseBefore(retry), siblings, key };
    this.byRequest.set(key, siblings.add(expected));
    (retry > this.count ? this.forbidden : this.due).add(expected);
    this.exercised = true;
  }

  private forget(expected: Expected): void {
    const { siblings, key } = expected;
    if (siblings.delete(expected) && siblings.size === 0) this.byRequest.delete(key);
  }
}

/**
 * A failed call is made again with an equal request, after `delay` milliseconds, up to `count` times and no more.
 *
 * @example rules.retries(l => l.services.api.started, l => l.services.api.failed, { count: 3, delay: n => 500 * 2 ** (n - 1) })
 */
export function retries<L>(
  calls: Records<L, Call>,
  failures: Records<L, Call>,
  options: RetriesOptions<L>,
): Formula<L> {
  const [started, failed] = [
    happeningOf(OWNER, 'the selector of calls', calls),
    happeningOf(OWNER, 'the selector of failures', failures),
  ];
  if (options === undefined)
    wrongType(`${OWNER}: the options`, 'an object with a delay', options, 'For retries at once, pass { delay: 0 }.');
  const before = checkScope(OWNER, options, arguments, 2, ['count', 'delay']);
  const { count = UNBOUNDED, delay } = options;
  if (count !== UNBOUNDED) checkWhole(`${OWNER}: count`, count, 0);
  const pauseBefore = (retry: number): readonly [number, number] => {
    if (typeof delay !== 'function') return checkPause(delay, 'delay');
    // A list of pauses has none for the retry that must not come.
    const pause = delay(retry) ?? (retry > count && count > 0 ? delay(count) : undefined);
    return checkPause(pause, `the delay of retry ${retry}`);
  };
  const durations = Array.from({ length: Math.min(count + 1, FIRST_PAUSES) }, (_, index) =>
    pauseBefore(index + 1),
  ).flat();
  const rule = new Rule(
    { owner: OWNER, operands: [nameOf(calls), nameOf(failures)], before, durations: durations.map(Math.ceil) },
    () => new Retries(started, failed, count, pauseBefore),
  );
  return rule.awaiting(ANY_DEADLINE, rule.expects('a failure'));
}
