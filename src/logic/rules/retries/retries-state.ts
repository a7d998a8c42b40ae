import { wrongType } from '../../../arguments/checks.js';
import { UNBOUNDED, ceil, floor } from '../../../host/fast-globals.js';
import { duration } from '../../../printing/duration.js';
import { plural } from '../../../printing/print.js';
import { pathOf } from '../../../printing/selector-path.js';
import { equal, keyOf } from '../../../values/equality.js';
import { isObject } from '../../../values/kinds.js';
import { withFields } from '../../../values/with-fields.js';
import { selectRecords } from '../../syntax/atoms.js';
import type { Statement, Timed } from '../../syntax/rule-definition.js';
import { forgetOldest } from '../limits.js';
import { RuleState } from '../rule-state.js';
import type { LetterEvent, Tick, Watched } from '../tick.js';
import { joined, state, type Mention } from '../wording.js';
import { CallCauses } from './call-causes.js';
import { ExpectedRetries, type Expected } from './expected-retries.js';

/** What the rule needs of a call, or of its failure. */
export interface Call {
  readonly id: number;
  readonly request: unknown;
}

/** What `rules.retries` was given. */
export interface RetriesRule {
  readonly calls: Watched;
  readonly failures: Watched;
  readonly resetOn: Watched | undefined;
  readonly count: number;
  readonly pauseBefore: (retry: number) => readonly [number, number];
  /** Whether the number of a retry can change a verdict. */
  readonly numbersMatter: boolean;
}

type CallMention = Mention & Timed<Call>;

/** The rule is not told which retries succeed, so it remembers this many of the latest. */
const REMEMBERED_RETRIES = 10_000;
/** For the same reason, two starts count as equal if they agree on this many of the latest. */
const COMPARED_RETRIES = 16;

const describePause = ([min, max]: Expected['pause']): string =>
  min === max ? duration(min) : `${duration(min)} to ${duration(max)}`;

/** The state of `rules.retries`. */
export class Retries extends RuleState {
  private readonly expected: ExpectedRetries;
  /** The number of each call that is a retry, by its id, and the ids of the latest such calls. */
  private readonly retryNumbers = new Map<number, number>();
  private readonly latestRetries: number[] = [];
  private readonly causes = new CallCauses();
  private resets = 0;

  constructor(
    private readonly rule: RetriesRule,
    mostPending: number,
  ) {
    super();
    this.expected = new ExpectedRetries(mostPending);
  }

  override get demand(): Expected | undefined {
    return this.expected.firstDue;
  }

  override get dueTime(): number {
    return this.demand?.deadline ?? UNBOUNDED;
  }

  override get strictness(): undefined {
    return undefined;
  }

  override get size(): number {
    return this.expected.all.size;
  }

  override summary(): string {
    const { numbersMatter } = this.rule;
    const waiting = [...this.expected.all].map(
      ({ at, failure, retry, resets }) =>
        `${at.index}.${failure.position}.${(failure.value as Call).id}${numbersMatter ? `:${retry}:${resets === this.resets}` : ''}`,
    );
    const open = numbersMatter ? this.latestRetries.filter(id => this.retryNumbers.has(id)) : [];
    return `${waiting.join()} ${open.map(id => `${id}:${this.retryNumbers.get(id)}`).join()}`;
  }

  protected override unfinished(): Statement {
    return state`${this.demand!.failure} had not yet been retried when the run ended.`;
  }

  protected override expire(): void {
    this.failForMissing(this.demand!);
  }

  private failForMissing({ failure, retry, pause, early }: Expected): void {
    const instead = early ? state`, but after ${duration(early.at.time - failure.at.time)}, by ${early}.` : state`.`;
    this.fail(() =>
      joined(state`${failure} was not followed by retry ${retry} after ${describePause(pause)}`, instead),
    );
  }

  protected take(tick: Tick): boolean {
    const { calls, failures, resetOn } = this.rule;
    const { length } = tick.events;
    this.expected.removeForbidden(tick.at.time);
    let justFailed: Expected | undefined;
    for (let position = 0; position < length; position++) {
      const time = tick.timeOf(position);
      const started = this.callsAt(tick, position, calls);
      const failed = this.callsAt(tick, position, failures);
      this.causes.read(tick, position, started.length + failed.length > 0);
      for (const call of started) this.onCall(call, time, this.causes.isAtOnce ? justFailed : undefined);
      justFailed = undefined;
      if (tick.find(resetOn, position)) this.onReset(tick.eventAt(position));
      for (const failure of failed) justFailed = this.onFailure(failure, time);
    }
    return length > 0;
  }

  private callsAt(tick: Tick, position: number, { owner, pick }: Watched): CallMention[] {
    return selectRecords(owner, pick, tick.events[position]).map(value => {
      if (!isObject(value) || !('id' in value && 'request' in value))
        wrongType(
          `${owner}: a call`,
          '{ id, request }',
          value,
          'Select l.services.api.started, and l.services.api.failed.',
        );
      const mention = tick.mention(position);
      return withFields(mention, { source: mention.source ?? pathOf(pick), value: value as unknown as Call });
    });
  }

  /** `cause` is the failure that came just before the call, if one did. */
  private onCall(call: CallMention, time: number, cause: Expected | undefined): void {
    const key = keyOf(call.value.request);
    let best: Expected | undefined;
    for (const expected of this.expected.candidatesFor(key)) {
      if (time < expected.earliest) expected.early ??= call;
      else if (best === undefined || isBetter(expected, best)) best = expected;
    }
    // A second layer of retries need not wait for the pause of the first.
    if (!this.causes.mayHaveWaited(key) && cause && equal(cause.key, key)) {
      if (cause.isForbidden) best ??= cause;
      else if (time < cause.earliest) return this.failForMissing({ ...cause, early: call });
    }
    if (best === undefined) return;
    const { failure, retry, isForbidden, resets } = best;
    this.expected.remove(best);
    if (isForbidden)
      this.fail(() => state`${call} is one retry too many: ${failure} was the last of ${plural(retry, 'attempt')}.`);
    else if (resets === this.resets) this.noteRetry(call.value.id, retry);
  }

  private noteRetry(id: number, retry: number): void {
    const { retryNumbers, latestRetries } = this;
    retryNumbers.set(id, retry);
    if (latestRetries.push(id) > COMPARED_RETRIES) latestRetries.shift();
    forgetOldest(retryNumbers, REMEMBERED_RETRIES);
  }

  /** An event of one call, such as its message, resets the count of that call. Any other resets them all. */
  private onReset(event: LetterEvent | undefined): void {
    if (this.causes.isOfFake(event) && isObject(event?.value) && 'id' in event.value) {
      this.retryNumbers.delete(event.value.id as number);
      return;
    }
    this.retryNumbers.clear();
    this.expected.removeForbidden(UNBOUNDED);
    this.resets++;
  }

  private onFailure(failure: CallMention, time: number): Expected {
    const { value, at } = failure;
    const retry = (this.retryNumbers.get(value.id) ?? 0) + 1;
    const pause = this.rule.pauseBefore(retry);
    this.retryNumbers.delete(value.id);
    const expected = {
      value,
      at,
      failure,
      retry,
      isForbidden: retry > this.rule.count,
      pause,
      // Letters have whole ticks, so a fraction can come out on either side.
      earliest: at.time + floor(pause[0]),
      deadline: time + ceil(pause[1]),
      key: keyOf(value.request),
      resets: this.resets,
    };
    this.expected.add(expected);
    this.exercised = true;
    return expected;
  }
}

/** A call is taken for a retry that must come rather than one that must not, and then for the one that is due first. */
const isBetter = (a: Expected, b: Expected): boolean =>
  a.isForbidden === b.isForbidden ? a.deadline < b.deadline : b.isForbidden;
