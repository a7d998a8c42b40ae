import type { Steps } from '../../clock/real-work/step-loop.js';
import type { Separation } from '../../drafts/order-choices.js';
import type { Case } from '../case.js';
import { INPUT_THREW } from '../state/case-errors.js';
import type { CaseState } from '../state/create-state.js';
import type { StatedOrder } from './input-order.js';
import { checkedOrder, chosenOrder, type EventSources } from './resolve-order.js';

/** An event that did not follow the one before it at once. */
export interface SeparatedEvent {
  readonly tick: number;
  /** How many events of any kind its tick had before it. */
  readonly position: number;
  readonly separation: Separation;
}

/** The order that a case had, where that was not the declared one. */
export interface PlayedOrder {
  /** It covers the whole input, even if the case stopped earlier. */
  readonly stated: StatedOrder;
  readonly separated: readonly SeparatedEvent[];
}

interface DueEvent {
  readonly separation: Separation;
  readonly send: () => void;
}

type OrderNeeds = Pick<CaseState, 'settings' | 'clock' | 'ticks' | 'steps' | 'errors' | 'events' | 'polls'>;

/** Sends the inputs of those ticks that depart from the declared order. */
export class OrderPlayer {
  private readonly separated: SeparatedEvent[] = [];
  private tick = 0;
  /** Where the events of the current tick begin in the log. */
  private firstPosition = 0;

  private constructor(
    private readonly stated: StatedOrder,
    private readonly sources: EventSources,
    private readonly state: OrderNeeds,
  ) {}

  /** The player for a case, unless that has the declared order throughout. */
  static of(tried: Case, wiring: { eventSources(): EventSources }, state: OrderNeeds): OrderPlayer | undefined {
    const { owner, inputOrder } = tried.settings;
    if (typeof inputOrder === 'string' && tried.order === undefined) return undefined;
    const sources = wiring.eventSources();
    const stated =
      typeof inputOrder === 'string' ? chosenOrder(tried.order!, sources) : checkedOrder(owner, inputOrder, sources);
    return stated && new OrderPlayer(stated, sources, state);
  }

  /** What the record of the case keeps. */
  get played(): PlayedOrder {
    return { stated: this.stated, separated: this.separated };
  }

  /** Whether a tick is one of its own. */
  has(tick: number): boolean {
    return this.stated[tick]?.length > 0;
  }

  /** Sends the inputs of such a tick. Each of its tasks ties with the timers that are due, those without a delay included. */
  *play(tick: number): Steps<void> {
    const { settings, clock, ticks, errors, events } = this.state;
    this.tick = tick;
    // What happens in the set-up belongs to the first tick.
    this.firstPosition = tick === 0 ? 0 : events.position;
    for (const task of this.tasksOf(tick)) {
      if (settings.ties === 'timers-first')
        while (clock.nextDue <= clock.frame && ticks.runTimer()) yield* this.settle();
      if (errors.first !== undefined) return;
      clock.beginTask();
      this.sendFrom(task, 0);
      yield* this.settle();
    }
  }

  private *settle(): Steps<void> {
    do yield;
    while (this.state.polls.run());
  }

  private tasksOf(tick: number): DueEvent[][] {
    const unsent = new Map([...this.sources].map(([name, source]) => [name, source.takeEvents(tick).reverse()]));
    const tasks: DueEvent[][] = [[]];
    let separation: Separation = 0;
    for (const entry of this.stated[tick]) {
      if (typeof entry !== 'string') {
        separation = 'microtasks' in entry ? entry.microtasks : 'task';
        continue;
      }
      if (separation === 'task') tasks.push([]);
      tasks.at(-1)!.push({ separation, send: unsent.get(entry)!.pop()! });
      separation = 0;
    }
    return tasks;
  }

  /** Sends one burst of a task's events, and leaves the next to a microtask. */
  private sendFrom(task: readonly DueEvent[], first: number): void {
    const { errors, events, polls } = this.state;
    const { separation } = task[first];
    let next = first;
    try {
      // What the microtasks so far did to watched state has to show before the event, and not as its effect.
      if (first > 0) polls.run();
      const position = events.position - this.firstPosition;
      if (separation !== 0) this.separated.push({ tick: this.tick, position, separation });
      do task[next++].send();
      while (task[next]?.separation === 0);
    } catch (error) {
      return errors.fail(INPUT_THREW, error);
    }
    if (next < task.length) this.afterMicrotasks(task[next].separation as number, () => this.sendFrom(task, next));
  }

  /** As so many `await null` would. Through the clock, since a case without promises runs its own microtasks. */
  private afterMicrotasks(count: number, work: () => void): void {
    const { clock, steps } = this.state;
    steps.refund('asap tasks');
    clock.setMicrotask(count === 1 ? work : () => this.afterMicrotasks(count - 1, work));
  }
}
