import type { Batch } from '../../prefix/prefix.js';
import { withFields } from '../../values/with-fields.js';
import type { Lane } from '../events.js';
import { InputPlayer } from '../input-player.js';
import { TickLetter } from '../letter.js';
import { OutputRecorder } from '../output-recorder.js';
import type { Mode } from './mode.js';
import { TickLetters } from './tick-letters.js';

class RecordInput extends InputPlayer {
  private unheardLane: Lane | undefined = undefined;

  protected send(batch: Batch<unknown>, from: number, to: number): boolean {
    const { state, subject } = this;
    for (let index = from; index < to; index++) {
      // Tick 0 of a store shows its initial value first.
      state.events.add(this.laneNow(), 'record', this.showing, index + this.showing.length - batch.length);
      subject.next(batch[index]);
      state.polls.run();
    }
    return to > from;
  }

  /** A letter's count is that at the end of its tick, which cannot tell a report who was there for one record. */
  private laneNow(): Lane {
    return this.subject.observed ? this.lane : (this.unheardLane ??= withFields(this.lane, { isUnheard: true }));
  }
}

class RecordOutput extends OutputRecorder {
  emissions(): unknown[] {
    return this.records();
  }

  protected add(value: unknown, records: unknown[]): void {
    records.push(value);
    this.state.events.add(this.lane, 'record', records, records.length - 1);
  }
}

/** Each record is one `next`. */
export const OBSERVABLES: Mode = {
  fixedRun: 'runObservable',
  defaults: { tickMs: 1, quietTicks: 'auto' },
  canRest: true,
  drains: false,
  sharesEmptyLetters: false,
  emitsBatches: false,
  hasEvents: true,
  input: (name, given, needs) => new RecordInput(name, given, needs),
  output: (name, observable, needs) => new RecordOutput(name, observable, needs),
  letters: (parts, needs) => new TickLetters(parts, needs, TickLetter),
};
