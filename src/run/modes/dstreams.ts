import { misuse, wrongType } from '../../arguments/checks.js';
import type { Batch } from '../../prefix/prefix.js';
import { print } from '../../printing/print.js';
import { isArray } from '../../values/kinds.js';
import { InputPlayer, type InputNeeds } from '../input-player.js';
import { BatchLetter } from '../letter.js';
import { OutputRecorder } from '../output-recorder.js';
import { take, type LetterNeeds, type Letters, type Mode, type Parts } from './mode.js';
import { TickLetters } from './tick-letters.js';

class BatchInput extends InputPlayer {
  constructor(name: string | undefined, given: unknown, needs: InputNeeds) {
    super(name, given, needs);
    if ('initial' in this.prefix.extras)
      wrongType(this.label, 'without an initial value', this.prefix.toPrefix(), 'Only plain observables replay one.');
  }

  protected send(batch: Batch<unknown>): boolean {
    if (this.ended !== undefined) return false;
    if (batch.length > 0) this.state.events.addBatch(this.lane, this.showing, 0);
    // Slicing the frozen empty batch is slow.
    this.subject.next(batch.length > 0 ? batch.slice() : []);
    return true;
  }
}

class BatchOutput extends OutputRecorder {
  /** How many records each emission had. */
  private readonly sizes: number[] = [];

  emissions(): unknown[] {
    const records = this.records();
    let end = 0;
    return this.sizes.map(size => records.slice(end, (end += size)));
  }

  override forget(): void {
    super.forget();
    this.sizes.length = 0;
  }

  protected add(value: unknown, records: unknown[]): void {
    if (!isArray(value)) return this.reject(value);
    for (let index = 0; index < value.length; index++) records.push(value[index]);
    if (value.length > 0) this.state.events.addBatch(this.lane, records, records.length - value.length);
    this.sizes.push(value.length);
  }

  private reject(value: unknown): void {
    const { settings, errors } = this.state;
    const problem = `the ${this.label} emitted ${print(value)}, which is not an array.`;
    const cure = 'A DStream emits batches; test a plain observable with forAllObservable or runObservable.';
    errors.abort(misuse(new TypeError(`${settings.owner}: ${problem} ${cure}`)));
  }
}

/** Makes letters that have only `input` and `output`. */
class BareLetters implements Letters {
  constructor(
    private readonly parts: Parts,
    private readonly events: LetterNeeds['events'],
  ) {}

  get isUnchanged(): boolean {
    return this.events.isEmpty;
  }

  next(): unknown {
    this.events.take();
    return { input: this.parts.inputs.mirror(take), output: this.parts.outputs.mirror(take) };
  }
}

/** Each input emits one batch a tick, and the subject emits batches. A fixed run can repeat a case of either kind of search. */
export const DSTREAMS: Mode = {
  fixedRun: 'runDStream',
  defaults: { tickMs: 1000, quietTicks: 0 },
  canRest: false,
  drains: false,
  sharesEmptyLetters: false,
  emitsBatches: true,
  hasEvents: true,
  input: (name, given, needs) => new BatchInput(name, given, needs),
  output: (name, observable, needs) => new BatchOutput(name, observable, needs),
  letters: (parts, needs) => new TickLetters(parts, needs, BatchLetter),
};

/** For `forAllDStream`. */
export const BARE_DSTREAMS: Mode = {
  ...DSTREAMS,
  sharesEmptyLetters: true,
  hasEvents: false,
  letters: (parts, { events }) => new BareLetters(parts, events),
};

/** For `exploreDStream`. */
export const EXPLORED_DSTREAMS: Mode = { ...DSTREAMS, drains: true, sharesEmptyLetters: true };
