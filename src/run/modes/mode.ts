import type { VirtualClock } from '../../clock/virtual-time/virtual-clock.js';
import type { Player } from '../../fakes/core/player.js';
import type { EventLog } from '../events.js';
import type { InputNeeds, InputPlayer } from '../input-player.js';
import type { OutputNeeds, OutputRecorder } from '../output-recorder.js';
import type { Side } from '../side.js';

/** The streams and fakes of a case. It has no outputs until the subject has returned them. */
export interface Parts {
  readonly inputs: Side<InputPlayer>;
  readonly services: Side<Player>;
  readonly outputs: Side<OutputRecorder>;
}

/** What making letters may touch of a case. */
export interface LetterNeeds {
  readonly events: EventLog;
  readonly clock: VirtualClock;
}

/** Turns each tick of a case into a letter. */
export interface Letters {
  /** Whether the next letter would be that of an idle tick after the last one. */
  readonly isUnchanged: boolean;
  /** The letter of the tick that has just ended. */
  next(): unknown;
}

/** All that differs between a subject on plain observables and one on DStreams. */
export interface Mode {
  /** The function that runs such a subject on a fixed input. */
  readonly fixedRun: 'runObservable' | 'runDStream';
  readonly defaults: { readonly tickMs: number; readonly quietTicks: number | 'auto' };
  /** If so, idle ticks are skipped and a case costs its timer firings. If not, it costs its ticks. */
  readonly canRest: boolean;
  /** Whether a watch lasts until the engine's operators have drained, and has a budget of batches in place of fixed bounds. */
  readonly drains: boolean;
  /** Whether empty batches in a row share one letter. In a fixed run they do not, since its formula could then skip some. */
  readonly sharesEmptyLetters: boolean;
  /** Whether each emission is an array of records. */
  readonly emitsBatches: boolean;
  /** Whether letters have `events`, `ended` and `services`, and so whether there may be fakes. */
  readonly hasEvents: boolean;
  input(name: string | undefined, given: unknown, needs: InputNeeds): InputPlayer;
  output(name: string | undefined, observable: unknown, needs: OutputNeeds): OutputRecorder;
  letters(parts: Parts, needs: LetterNeeds): Letters;
}

/** What a stream or a fake has for the letter of this tick. */
export const take = (member: InputPlayer | OutputRecorder | Player): unknown => member.take();
