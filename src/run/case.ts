import type { Cancellation } from '../host/cancellation.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import type { Settings } from './options.js';
import type { Patience } from '../length/extension.js';
import type { WatchPlan } from '../length/watch-policy.js';
import type { Subject } from './wiring.js';

/** What one case is made of. Without a formula, it runs to its end and has no verdict. */
export interface CasePlan {
  readonly input: unknown;
  readonly subject: Subject;
  readonly settings: Settings;
  readonly formula?: Node;
  readonly coverage?: Coverage;
  /** Under `quietTicks: 'forever'`: how long a subject that does not rest is watched, and then waited for. */
  readonly watch?: WatchPlan;
  readonly patience?: Patience;
  /** The seed of its random values, unless the options give one. It needs virtual globals. */
  readonly seed?: number;
  /** Whether to note where timers are set, which is slow. */
  readonly notesPlaces?: boolean;
  /** How many steps make a loop, unless the user has said. */
  readonly defaultSteps?: number;
  readonly cancellation?: Cancellation;
}
