import type { OrderChoices } from '../drafts/order-choices.js';
import type { Origin } from '../drafts/origin.js';
import type { Length } from '../length/length.js';
import type { Settings } from './options.js';
import type { WordReader } from './word.js';

/** All that a run needs besides the subject. */
export interface Case {
  readonly input: unknown;
  /** The user's options, with those that were chosen for this case, such as `ties`. */
  readonly settings: Settings;
  readonly length: Length;
  /** The seed of its random values, unless the options give one. It needs virtual globals. */
  readonly seed?: number;
  /** What `inputOrder: 'any'` chose. Without it, the order is the one that the settings state, or the declared one. */
  readonly order?: OrderChoices;
  /** The drafts from which the input was generated, if it was. */
  readonly origin?: Origin;
  /** Whether it keeps all of its letters, as a report needs. Else a long one lets go of those that have been read. */
  readonly keepsHistory?: boolean;
  /** For a case that is run to learn from: what reads its letters, so that they need not be kept. */
  readonly reader?: WordReader;
  /** Whether to note where timers are set, which is slow. */
  readonly notesPlaces?: boolean;
}
