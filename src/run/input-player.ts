import { BehaviorSubject, Observable, Subject } from 'rxjs';
import { UNBOUNDED, max } from '../host/fast-globals.js';
import { NO_RECORDS, type Batch, type Ending } from '../prefix/prefix.js';
import { timedRecords, toSparse, type Sparse } from '../prefix/sparse.js';
import type { RecordSnapshots } from '../snapshots/record-snapshots.js';
import { laneOf, type EventLog, type Lane } from './events.js';
import type { OwnSubscriptions } from './state/own-subscriptions.js';
import type { StatePolls } from './state/state-polls.js';
import type { StepLimit } from './state/step-limit.js';

/** What an input may touch of its case. */
export interface InputNeeds {
  readonly settings: { readonly owner: string };
  readonly events: EventLog;
  readonly snapshots: RecordSnapshots;
  readonly steps: StepLimit;
  readonly polls: StatePolls;
  readonly ownSubscriptions: OwnSubscriptions;
}

/** Plays a prefix as a hot observable. */
export abstract class InputPlayer {
  readonly observable: Observable<unknown>;
  readonly ticks: number;
  readonly records: number = 0;
  subscribers = 0;
  /** How often it has gained or lost one. */
  subscriberChanges = 0;
  everSubscribed = false;
  ended: Ending = undefined;
  /** The last batch with records that a letter has shown. */
  lastBatch: Batch<unknown> = NO_RECORDS;
  /** What errors call it. */
  protected readonly label: string;
  protected readonly lane: Lane;
  protected readonly subject: Subject<unknown>;
  protected readonly prefix: Sparse<unknown>;
  /** The batches that letters show, which the subject never holds. */
  private readonly shown: unknown[][];
  /** What the current tick's letter shows. */
  protected showing: Batch<unknown> = NO_RECORDS;
  private sent = 0;

  constructor(
    name: string | undefined,
    given: unknown,
    protected readonly state: InputNeeds,
  ) {
    this.label = `${state.settings.owner}: the input${name === undefined ? '' : ` ${name}`}`;
    const { ticks, batches, length, extras } = (this.prefix = toSparse(this.label, given));
    const isStore = 'initial' in extras;
    this.subject = isStore ? new BehaviorSubject(extras.initial) : new Subject();
    this.ticks = isStore ? max(1, length) : length;
    this.shown = batches.map(batch => batch.slice());
    if (isStore && ticks[0] === 0) this.shown[0].unshift(extras.initial);
    else if (isStore) this.showing = this.shown[this.shown.push([extras.initial]) - 1];
    this.lane = laneOf('input', name);
    if (isStore) state.events.add(this.lane, 'record', ticks[0] === 0 ? this.shown[0] : this.showing, 0);
    for (const batch of this.shown) {
      this.records += batch.length;
      state.snapshots.take(batch, 0);
    }
    state.steps.allowFor(this.records);
    this.observable = new Observable(subscriber => {
      // `retry()` on an input that has failed would resubscribe for ever.
      if (!state.steps.spend('subscriptions')) return;
      this.everSubscribed = true;
      if (!state.ownSubscriptions.isSubscribing) {
        this.countSubscriber(1);
        subscriber.add(() => this.countSubscriber(-1));
      }
      this.subject.subscribe(subscriber);
    });
  }

  /** The next tick in which it has a record or its ending to send. */
  get nextTick(): number {
    const { ticks, extras } = this.prefix;
    if (this.sent < ticks.length) return ticks[this.sent];
    return extras.ending && !this.ended ? this.ticks - 1 : UNBOUNDED;
  }

  /** Whether it will complete or fail. */
  get hasEnding(): boolean {
    return this.prefix.extras.ending !== undefined;
  }

  /** The tick of each record that it sends, and then of its ending. */
  get eventTicks(): number[] {
    const ticks = timedRecords(this.prefix).map(([tick]) => tick);
    return this.hasEnding ? [...ticks, this.ticks - 1] : ticks;
  }

  /** The records since the last call. */
  take(): Batch<unknown> {
    const { showing } = this;
    this.showing = NO_RECORDS;
    return showing.length > 0 ? (this.lastBatch = showing) : showing;
  }

  /** Sends what is due in a tick, and tells whether there was anything. */
  emit(tick: number): boolean {
    const batch = this.takeBatch(tick);
    const hasSent = this.send(batch, 0, batch.length);
    if (!this.endsIn(tick)) return hasSent;
    this.end();
    return true;
  }

  /** In place of `emit`: what is due in a tick, as a function for each event that sends it. */
  takeEvents(tick: number): (() => void)[] {
    const batch = this.takeBatch(tick);
    const records = batch.map((_, index) => () => void this.send(batch, index, index + 1));
    return this.endsIn(tick) ? [...records, () => this.end()] : records;
  }

  /** Sends some of the records of a tick, which may have none, and tells whether the subject was sent anything. */
  protected abstract send(batch: Batch<unknown>, from: number, to: number): boolean;

  private takeBatch(tick: number): Batch<unknown> {
    const { prefix } = this;
    if (prefix.ticks[this.sent] !== tick) return NO_RECORDS;
    this.showing = this.shown[this.sent];
    return prefix.batches[this.sent++];
  }

  private endsIn(tick: number): boolean {
    return tick === this.ticks - 1 && this.hasEnding;
  }

  private end(): void {
    const ending = this.prefix.extras.ending!;
    this.ended = ending;
    this.state.events.addEnding(this.lane, ending);
    if (ending.kind === 'C') this.subject.complete();
    else this.subject.error(ending.error);
  }

  private countSubscriber(change: number): void {
    this.subscribers += change;
    this.subscriberChanges++;
  }
}
