import { BehaviorSubject, Observable, Subject } from 'rxjs';
import { wrongType } from '../values/checks.js';
import { NO_RECORDS, checkPrefix, type Batch, type Ending, type Prefix, type PrefixExtras } from './prefix.js';
import type { Stage } from './stage.js';

/** Plays a prefix as a hot observable. */
export class Input {
  readonly observable: Observable<unknown>;
  readonly ticks: number;
  subscribers = 0;
  ended: Ending = undefined;
  private readonly subject: Subject<unknown>;
  private readonly prefix: Prefix<unknown> & PrefixExtras<unknown>;
  /** The batches that letters show, which the subject never holds. */
  private readonly shown: Batch<unknown>[];

  constructor(
    name: string | undefined,
    prefix: unknown,
    private readonly stage: Stage,
  ) {
    const { owner, mode } = stage.settings;
    const what = `${owner}: the input${name === undefined ? '' : ` ${name}`}`;
    checkPrefix(what, prefix);
    this.prefix = prefix;
    const isStore = 'initial' in this.prefix;
    if (isStore && mode === 'dstream')
      wrongType(what, 'without an initial value', prefix, 'Only plain observables replay one.');
    this.subject = isStore ? new BehaviorSubject(this.prefix.initial) : new Subject();
    this.shown = prefix.map(batch => (batch.length === 0 ? NO_RECORDS : batch.slice()));
    if (isStore) this.shown[0] = [this.prefix.initial, ...(prefix[0] ?? [])];
    this.ticks = this.shown.length || (this.prefix.ending ? 1 : 0);
    for (const batch of this.shown) {
      stage.inputRecords += batch.length;
      stage.ledger.watch(batch as unknown[], 0);
    }
    this.observable = new Observable(subscriber => {
      // `retry()` on an input that has failed would resubscribe for ever.
      if (!stage.spend('subscriptions')) return;
      this.subscribers++;
      subscriber.add(() => this.subscribers--);
      this.subject.subscribe(subscriber);
    });
  }

  /** The batch that a tick's letter shows. */
  batchAt(tick: number): Batch<unknown> {
    return tick < this.shown.length ? this.shown[tick] : NO_RECORDS;
  }

  /** Sends what is due in a tick, and tells whether there was anything. */
  emit(tick: number): boolean {
    const { prefix, subject } = this;
    const batch = tick < prefix.length ? prefix[tick] : NO_RECORDS;
    const sendsBatch = this.stage.settings.mode === 'dstream' && this.ended === undefined;
    if (sendsBatch) subject.next(batch.slice());
    else for (let index = 0; index < batch.length; index++) subject.next(batch[index]);
    if (tick !== this.ticks - 1 || prefix.ending === undefined) return sendsBatch || batch.length > 0;
    this.ended = prefix.ending;
    if (prefix.ending.kind === 'C') subject.complete();
    else subject.error(prefix.ending.error);
    return true;
  }
}
