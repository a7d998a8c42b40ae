import type { Contents } from './contents.js';

/** What every object that some records lead to held at one moment. */
export interface SavedRecords {
  /** About how many values were walked for it. */
  readonly size: number;
  /** Adds the objects that no longer hold what they did, unless something else watches those. */
  findChanges(changed: Set<object>): void;
  contents(): Map<object, Contents>;
}

/** What an object adds to a size, besides its parts. */
export const SIZE_OF_OBJECT = 3;
