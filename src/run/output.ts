import { Subject, isObservable, takeUntil, type Observable, type Subscription } from 'rxjs';
import { isMisuse, misuse, wrongType } from '../values/checks.js';
import { isArray } from '../values/kinds.js';
import { print } from '../values/print.js';
import { NO_RECORDS, type Batch, type Ending } from '../prefix/prefix.js';
import type { Stage } from './stage.js';

/** Collects what one output of the subject emits. */
export class Output {
  ended: Ending = undefined;
  /** The records of the current tick. */
  private open: unknown[] = [];
  /** Where each emission is among the records of its tick, so that repairs to those show in both. */
  private readonly places: [records: unknown[], from: number, to: number][] = [];
  private readonly stopped = new Subject<void>();
  private subscription: Subscription | undefined = undefined;
  private readonly label: string;
  private readonly observable: Observable<unknown>;

  constructor(
    name: string | undefined,
    observable: unknown,
    private readonly stage: Stage,
  ) {
    this.label = `output${name === undefined ? '' : ` ${name}`}`;
    const cure =
      'Return the pipeline itself, or an object of named pipelines; do not subscribe, and do not make the subject async.';
    if (!isObservable(observable))
      wrongType(`${stage.settings.owner}: the subject's ${this.label}`, 'an observable', observable, cure);
    this.observable = observable;
  }

  /** Starts collecting. */
  subscribe(): void {
    const { stage } = this;
    // takeUntil can stop a source that is still emitting synchronously, before there is a subscription to close.
    this.subscription = this.observable.pipe(takeUntil(this.stopped)).subscribe({
      next: value => this.collect(value),
      complete: () => (this.ended = stage.looping ? undefined : { kind: 'C' }),
      error: (error: unknown) => {
        this.ended = { kind: 'E', error };
        if (stage.settings.errors === 'fail' || isMisuse(error))
          stage.fail(`The ${this.label} ended with an error`, error);
      },
    });
  }

  /** Stops collecting. */
  unsubscribe(): void {
    this.subscription?.unsubscribe();
  }

  /** The records since the last call. */
  take(): Batch<unknown> {
    const records = this.open;
    if (records.length === 0) return NO_RECORDS;
    this.open = [];
    return records;
  }

  /** Everything that was emitted, in order. */
  emissions(): unknown[] {
    const isBatch = this.stage.settings.mode === 'dstream';
    return this.places.map(([records, from, to]) => (isBatch ? records.slice(from, to) : records[from]));
  }

  private collect(value: unknown): void {
    const { stage, open } = this;
    const from = open.length;
    if (stage.settings.mode === 'observable') open.push(value);
    else if (isArray(value)) for (let index = 0; index < value.length; index++) open.push(value[index]);
    else this.rejectRecord(value);
    this.places.push([open, from, open.length]);
    stage.ledger.watch(open, from);
    if (!stage.spend('emissions')) this.stopped.next();
  }

  private rejectRecord(value: unknown): void {
    const { owner } = this.stage.settings;
    const cure = 'A DStream emits batches; test a plain observable with forAllObservable or runObservable.';
    this.stage.abort(
      misuse(new TypeError(`${owner}: the ${this.label} emitted ${print(value)}, which is not an array. ${cure}`)),
    );
  }
}
