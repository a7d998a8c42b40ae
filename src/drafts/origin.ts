import type * as fc from 'fast-check';
import type { DraftRecording } from './draft-recording.js';
import type { Planner } from './draft.js';
import type { OrderChoices } from './order-choices.js';

/** How the input of a case was generated: enough to generate it again from edited drafts. */
export interface Origin {
  readonly start: fc.Random;
  readonly bias: number | undefined;
  readonly recording: DraftRecording;
  readonly input: fc.Value<unknown>;
  /** Where shrinking its drafts goes on from; `'done'` once other parts have shrunk, which a replay would undo. */
  readonly strategy: number | 'done';
  /** Set if `explore` chose the case. */
  readonly planner?: Planner;
  /** The durations that the subject is known to use, in ticks. */
  readonly durations?: readonly number[];
  /** Whether `explore` chose that timers go before the inputs of their tick. */
  readonly timersFirst?: boolean;
  /** What `inputOrder: 'any'` chose, unless shrinking has done away with it. */
  readonly order?: OrderChoices;
  /** Whether the last shrink was of a detail of that order. */
  readonly isShrinkingOrder?: boolean;
}
