import { misuse, wrongType } from '../../arguments/checks.js';
import type { Batch } from '../../prefix/prefix.js';
import { print } from '../../printing/print.js';
import { isArray } from '../../values/kinds.js';
import { InputPlayer, type InputNeeds } from '../input-player.js';
import { OutputRecorder } from '../output-recorder.js';
import { take, type Mode } from './mode.js';

class BatchInput extends InputPlayer {
  constructor(name: string | undefined, given: unknown, needs: InputNeeds) {
    super(name, given, needs);
    if ('initial' in this.prefix.extras)
      wrongType(this.label, 'without an initial value', this.prefix.toPrefix(), 'Only plain observables replay one.');
  }

  protected send(batch: Batch<unknown>): boolean {
    if (this.ended !== undefined) return false;
    this.subject.next(batch.slice());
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

  protected add(value: unknown, records: unknown[]): void {
    if (!isArray(value)) return this.reject(value);
    for (let index = 0; index < value.length; index++) records.push(value[index]);
    this.sizes.push(value.length);
  }

  private reject(value: unknown): void {
    const { settings, errors } = this.state;
    const problem = `the ${this.label} emitted ${print(value)}, which is not an array.`;
    const cure = 'A DStream emits batches; test a plain observable with forAllObservable or runObservable.';
    errors.abort(misuse(new TypeError(`${settings.owner}: ${problem} ${cure}`)));
  }
}

/** Each input emits one batch a tick, and the subject emits batches. */
export const DSTREAMS: Mode = {
  fixedRun: 'runDStream',
  defaults: { tickMs: 1000, quietTicks: 0 },
  canRest: false,
  emitsBatches: true,
  hasEvents: false,
  input: (name, given, needs) => new BatchInput(name, given, needs),
  output: (name, observable, needs) => new BatchOutput(name, observable, needs),
  letters: parts => ({
    isUnchanged: false,
    next: () => ({ input: parts.inputs.mirror(take), output: parts.outputs.mirror(take) }),
  }),
};
