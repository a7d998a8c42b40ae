import { Observable, isObservable, type Subscriber } from 'rxjs';
import { isMisuse, wrongType } from '../arguments/checks.js';
import { flatten } from '../collections/flatten.js';
import { NO_RECORDS, type Batch, type Ending } from '../prefix/prefix.js';
import type { RecordSnapshots } from '../snapshots/record-snapshots.js';
import { laneOf, type EventLog, type Lane } from './events.js';
import { isSkip, type CaseErrors } from './state/case-errors.js';
import type { StatePolls } from './state/state-polls.js';
import type { StepLimit } from './state/step-limit.js';
import type { CaseWarnings } from './warnings/case-warnings.js';
import { uncalledFunction } from './warnings/suspect-values.js';

/** What an output may touch of its case. */
export interface OutputNeeds {
  readonly settings: { readonly owner: string; readonly errors: 'fail' | 'observe' };
  readonly events: EventLog;
  readonly snapshots: RecordSnapshots;
  readonly steps: StepLimit;
  readonly errors: CaseErrors;
  readonly polls: StatePolls;
  readonly warnings: CaseWarnings;
}

/** Collects what one output of the subject emits. */
export abstract class OutputRecorder {
  ended: Ending = undefined;
  /** The last batch with records that a letter has shown. */
  lastBatch: Batch<unknown> = NO_RECORDS;
  protected readonly lane: Lane;
  /** The records of the current tick. */
  private open: unknown[] = [];
  /** The batches that letters show. Emissions are read from them, so that repairs to those show in both. */
  private readonly batches: unknown[][] = [];
  private subscriber: Subscriber<unknown> | undefined = undefined;
  /** Whether all that it has emitted is one function from `watch`, and that value. */
  private mayBeUncalled = true;
  private onlyValue: unknown = undefined;
  protected readonly label: string;
  private readonly observable: Observable<unknown>;

  constructor(
    name: string | undefined,
    observable: unknown,
    protected readonly state: OutputNeeds,
  ) {
    this.label = `output${name === undefined ? '' : ` ${name}`}`;
    const cure =
      typeof observable === 'function'
        ? "For a signal or a getter, return watch(read), from the subject's second argument."
        : 'Return the pipeline itself, or an object of named pipelines; do not subscribe.';
    if (!isObservable(observable))
      wrongType(`${state.settings.owner}: the subject's ${this.label}`, 'an observable', observable, cure);
    this.observable = observable;
    this.lane = laneOf('output', name);
  }

  /** Starts collecting. */
  subscribe(): void {
    const { state } = this;
    state.steps.onTimerLoop(() => this.subscriber!.complete());
    // The subscriber can stop a source that is still emitting synchronously, before there is a subscription to close.
    new Observable(subscriber => this.observable.subscribe((this.subscriber = subscriber))).subscribe({
      next: value => this.collect(value),
      complete: () => state.steps.isExceeded || this.end({ kind: 'C' }),
      error: (error: unknown) => {
        this.end({ kind: 'E', error });
        if (state.settings.errors === 'fail' || isMisuse(error) || isSkip(error))
          state.errors.fail(`The ${this.label} ended with an error`, error);
      },
    });
  }

  /** Stops collecting. */
  unsubscribe(): void {
    this.subscriber?.unsubscribe();
  }

  /** The records since the last call. */
  take(): Batch<unknown> {
    const records = this.open;
    if (records.length === 0) return NO_RECORDS;
    this.open = [];
    this.batches.push(records);
    return (this.lastBatch = records);
  }

  /** Lets go of what was emitted so far. */
  forget(): void {
    this.batches.length = 0;
  }

  /** Everything that was emitted and not forgotten, in order. */
  abstract emissions(): unknown[];

  /** Adds the records of one emission to those of its tick. */
  protected abstract add(value: unknown, records: unknown[]): void;

  /** All its records, in order. */
  protected records(): unknown[] {
    return flatten([...this.batches, this.open]);
  }

  private end(ending: Ending): void {
    this.ended = ending;
    this.state.events.addEnding(this.lane, ending);
  }

  /** If `watch` gives one function and then another, it may well be meant to tell which is in use. */
  private checkForFunction(value: unknown): void {
    const { polls, warnings } = this.state;
    const topic = `output ${this.label}` as const;
    this.onlyValue ??= value;
    this.mayBeUncalled = value === this.onlyValue && polls.functions.has(value);
    if (this.mayBeUncalled) warnings.suspicions.raise(topic, () => uncalledFunction(this.label, value as object));
    else warnings.suspicions.clear(topic);
  }

  private collect(value: unknown): void {
    const { state, open } = this;
    const from = open.length;
    if (this.mayBeUncalled) this.checkForFunction(value);
    if (state.steps.isRecording) {
      this.add(value, open);
      state.snapshots.take(open, from);
    }
    if (!state.steps.spend('emissions')) this.subscriber!.complete();
  }
}
