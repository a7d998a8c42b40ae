import { UNBOUNDED } from '../../host/fast-globals.js';
import { checkTicks } from '../../prefix/prefix.js';
import type { FakeHost } from './fake-host.js';
import { Player, type FakeScript } from './player.js';

/** What a fake does by itself, each at its tick, in order of time. */
export type Schedule<Action> = readonly (readonly [tick: number, action: Action])[];

/** Plays a fake that acts at times of its own. Those are part of the input, so a case lasts until they are over. */
export abstract class SchedulePlayer<S extends FakeScript, Event extends string, Action> extends Player<S, Event> {
  override readonly ticks: number;
  override readonly records: number;
  private done = 0;

  constructor(
    name: string,
    script: S,
    host: FakeHost,
    private readonly schedule: Schedule<Action>,
    /** The last tick of what it does, if that is not the tick of its last action. */
    lastTick = schedule.at(-1)?.[0] ?? -1,
  ) {
    super(name, script, host);
    this.ticks = checkTicks(`The length of ${name}`, lastTick + 1, 0);
    this.records = schedule.length;
    host.steps.allowFor(this.records);
  }

  override get nextTick(): number {
    return this.done < this.schedule.length ? this.schedule[this.done][0] : UNBOUNDED;
  }

  override emit(tick: number): boolean {
    const before = this.done;
    while (this.nextTick === tick) this.act(this.done++);
    return this.done > before;
  }

  override get eventTicks(): number[] {
    return this.schedule.map(([tick]) => tick);
  }

  override takeEvents(tick: number): (() => void)[] {
    const due: number[] = [];
    while (this.nextTick === tick) due.push(this.done++);
    return due.map(index => () => this.act(index));
  }

  protected abstract perform(action: Action): void;

  private act(index: number): void {
    this.perform(this.schedule[index][1]);
    this.host.polls.run();
  }
}
