import { floor, max } from '../../host/fast-globals.js';
import type { OperatorDurations, OperatorListener } from '../../host/running-case.js';

/** A duration of one of the engine's operators, in ticks. */
export interface EngineDuration {
  readonly ticks: number;
  /** The gap at which records begin to be treated differently, give or take a tick. */
  readonly edge: number;
  /** One by event time is in the unit of the records' times, which need not be ticks at all. */
  readonly kind: 'length' | 'slide' | 'timeout' | 'event time';
}

interface Ticks {
  readonly current: number;
}

/** One subscription to an operator. It times the batches of its source, which a slide before it makes rarer. */
class SubscribedOperator implements OperatorListener {
  hasOpenWindow = false;
  private batches = 0;
  private firstTick = 0;
  private lastTick = 0;
  private readonly subscribedAt: number;

  constructor(
    private readonly given: OperatorDurations,
    private readonly ticks: Ticks,
  ) {
    this.subscribedAt = ticks.current;
  }

  noteBatch(): void {
    this.lastTick = this.ticks.current;
    if (this.batches++ === 0) this.firstTick = this.lastTick;
  }

  /** How long after its source's last record it may still emit something for that. */
  get drainTicks(): number {
    const { window, timeout } = this.given;
    if (window) return this.ticksPerBatch * (window.length + window.slide);
    return timeout === undefined ? 0 : this.ticksPerBatch * (timeout + 1);
  }

  get durations(): EngineDuration[] {
    const { window, timeout, byEventTime = [] } = this.given;
    const { ticksPerBatch } = this;
    const ofBatches = (kind: EngineDuration['kind'], batches: number, edge = batches): EngineDuration => ({
      ticks: batches * ticksPerBatch,
      edge: edge * ticksPerBatch,
      kind,
    });
    if (window)
      return [ofBatches('length', window.length), ...(window.slide > 1 ? [ofBatches('slide', window.slide)] : [])];
    // A key is removed by the first batch past its time-out, and a record in that batch still finds it.
    if (timeout !== undefined) return [ofBatches('timeout', timeout, timeout + 1)];
    return byEventTime.map(Math.ceil).map(ticks => ({ ticks, edge: ticks, kind: 'event time' }));
  }

  private get ticksPerBatch(): number {
    const { batches, firstTick, lastTick } = this;
    if (batches === 0) return 1;
    return batches === 1
      ? firstTick - this.subscribedAt + 1
      : max(1, floor(0.5 + (lastTick - firstTick) / (batches - 1)));
  }
}

/** The operators of the engine that a case has subscribed to. */
export class EngineOperators {
  private readonly byKey = new Map<number | string, SubscribedOperator>();

  constructor(private readonly ticks: Ticks) {}

  /** After the first tick an operator replaces its like, since a subject may subscribe anew for each key or batch. */
  add(durations: OperatorDurations): OperatorListener {
    const operator = new SubscribedOperator(durations, this.ticks);
    this.byKey.set(this.ticks.current === 0 ? this.byKey.size : JSON.stringify(durations), operator);
    return operator;
  }

  /** How many empty batches it takes until all have drained, even if each feeds the next. */
  get drainTicks(): number {
    let ticks = 0;
    for (const { drainTicks } of this.byKey.values()) ticks += drainTicks;
    return ticks;
  }

  get durations(): EngineDuration[] {
    return [...this.byKey.values()].flatMap(({ durations }) => durations);
  }

  /** Whether a window by event time is open. */
  get hasOpenWindow(): boolean {
    return [...this.byKey.values()].some(({ hasOpenWindow }) => hasOpenWindow);
  }
}
