import type { RecordSnapshots } from '../snapshots/record-snapshots.js';
import type { CaseObserver } from './observer.js';
import type { Wiring } from './wiring.js';

/** So many stretches of a word are always kept. */
const KEPT = 1000;
/** The later ones go after so many more. It is few, so that they die young, when collecting them is free. */
const AT_A_TIME = 128;

/**
 * Lets go of the history of a long case while that runs. One whose subject changes its records keeps it,
 * since the formula then has to read the repaired letters again.
 */
export class HistoryLimit {
  /** Whether anything is gone. */
  hasForgotten = false;
  private hasSeenChange = false;
  private nextAt = KEPT + AT_A_TIME;

  constructor(
    private readonly observer: CaseObserver,
    private readonly wiring: Wiring,
    private readonly snapshots: RecordSnapshots,
  ) {}

  /** Whether a record was changed after some letters were gone, so that the case has to be run again. */
  get needsHistory(): boolean {
    return this.hasForgotten && this.hasSeenChange;
  }

  /** Called after each letter. */
  apply(): void {
    const { observer } = this;
    if (observer.word.stretches < this.nextAt || this.hasSeenChange || observer.done) return;
    if (!this.snapshots.forgetIfUnchanged()) return this.noteChange();
    this.hasForgotten = true;
    this.nextAt = observer.word.stretches + AT_A_TIME;
    observer.forgetAfter!(KEPT);
    for (const output of this.wiring.outputs.members) output.forget();
  }

  /** Notes that the subject has changed a record. */
  noteChange(): void {
    this.hasSeenChange = true;
  }
}
