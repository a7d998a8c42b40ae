import type { RandomDraws } from '../../explore/random-draws.js';
import { isArray } from '../../values/kinds.js';
import { isIn, type ChangeState, type History, type Lane, type TimedEvent } from './history.js';
import type { ValueSpoiler } from './value-spoiler.js';

/** The ways to spoil a lane. */
const FAULTS = ['wrong', 'missing', 'extra', 'flood', 'late', 'early', 'reversed', 'lossy', 'none'] as const;
type Fault = (typeof FAULTS)[number];

/** The first rounds give every lane one of these. Most formulas fail in the first or the second. */
const FIRST_FAULTS: readonly Fault[] = ['wrong', 'missing', 'extra', 'flood', 'extra', 'late'];
/** Later ones pick for each lane. Extra events try the most values and moments, so they come most often. */
const LATER_FAULTS: readonly Fault[] = [...FAULTS, 'extra', 'extra', 'wrong'];

/** Makes what a faulty subject might have done in a case, without running one. */
export class CaseSpoiler {
  constructor(
    private readonly lanes: readonly Lane[],
    /** Delays in ticks, which pass the deadlines of the formula. */
    private readonly delays: readonly number[],
    /** All the cases, for a lane that is empty in the one being spoilt. */
    private readonly histories: () => readonly History[],
    private readonly values: ValueSpoiler,
    private readonly draws: RandomDraws,
  ) {}

  /** The events of a case, in order, with faults in those of the subject. */
  eventsOf(history: History, round: number): TimedEvent[] {
    const fault = this.values.beginRound(round) ? 'extra' : undefined;
    let events: readonly TimedEvent[] = history.events;
    for (const lane of this.lanes)
      events = this.spoilLane(lane, FIRST_FAULTS[round] ?? fault ?? this.draws.pick(LATER_FAULTS), events, history);
    const sorted = [...events].sort((a, b) => a.tick - b.tick);
    // Later input may call off each demand, as a pause or a destroy does.
    const endsEarly = round >= FIRST_FAULTS.length && round % 2 === 1 && sorted.length > 0;
    return endsEarly ? sorted.slice(0, this.draws.between(1, sorted.length)) : sorted;
  }

  /** Faults in the counts of subscribers, timers and open calls. */
  stateChange(round: number): ChangeState {
    const { values, draws } = this;
    const changes = new Map<string, number>();
    return (name, state) => {
      const more = changes.get(name) ?? (round === 0 ? values.huge : draws.pick([0, 1, -1, values.huge, -Infinity]));
      changes.set(name, more);
      if (more === 0) return state;
      if (typeof state === 'number') return Math.max(0, state + more);
      return isArray(state) && draws.happens(1 / 2) ? values.spoilList(state) : state;
    };
  }

  private spoilLane(lane: Lane, fault: Fault, events: readonly TimedEvent[], history: History): readonly TimedEvent[] {
    const { draws } = this;
    const own = history.events.filter(event => isIn(lane, event));
    const seen =
      own.length > 0 ? own : this.histories().flatMap(({ events }) => events.filter(event => isIn(lane, event)));
    const eventAt = (tick: number, value: unknown): TimedEvent => ({
      source: lane.source,
      name: lane.name,
      kind: lane.kind,
      value,
      tick,
    });
    const change = (into: (event: TimedEvent) => TimedEvent[]): TimedEvent[] =>
      events.flatMap(event => (isIn(lane, event) ? into(event) : [event]));
    const someValue = (): unknown => {
      const like = seen.length > 0 ? draws.pick(seen) : undefined;
      return like && draws.happens(1 / 4) ? like.value : this.wrongValue(lane, like);
    };
    const delay = draws.pick(this.delays);
    switch (fault) {
      case 'wrong':
        if (own.length === 0) return [...events, eventAt(history.length - 1, someValue())];
        return change(event => [eventAt(event.tick, this.wrongValue(lane, event))]);
      case 'missing':
        return change(() => []);
      case 'extra':
        return [
          eventAt(0, someValue()),
          ...events.flatMap(event =>
            event.source === 'input' || history.events.includes(event)
              ? [event, eventAt(event.tick + draws.pick([0, 0, 0, 1, delay]), someValue())]
              : [event],
          ),
        ];
      case 'flood': {
        const { tick, value } = own.length > 0 ? draws.pick(own) : eventAt(0, someValue());
        return [...events, ...Array<TimedEvent>(this.values.many).fill(eventAt(tick, value))];
      }
      case 'late':
        return change(({ tick, value }) => [eventAt(tick + delay, value)]);
      case 'early':
        return [...own.map(({ tick, value }) => eventAt(Math.max(0, tick - delay), value)), ...change(() => [])];
      case 'reversed': {
        const values = own.map(({ value }) => value);
        return change(({ tick }) => [eventAt(tick, values.pop())]);
      }
      case 'lossy':
        return change(event => (draws.happens(1 / 2) ? [] : [event]));
      case 'none':
        return events;
    }
  }

  private wrongValue({ source, name, kind }: Lane, like: TimedEvent | undefined): unknown {
    const { values, draws } = this;
    if (kind === 'ended') return draws.happens(1 / 2) ? { kind: 'C' } : { kind: 'E', error: values.invent() };
    return like ? values.spoil(like.value, name ?? source) : values.invent();
  }
}
