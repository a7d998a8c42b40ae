import { clockPatches } from './clocks.js';
import { timerPatches } from './timers.js';
import { current, type Patch } from './patch.js';
import { uncaughtErrorPatches } from './uncaught-errors.js';
import { zonePatches } from './zone-errors.js';

interface SharedPatches {
  readonly check: object;
  readonly virtualGlobals: boolean;
  readonly patches: readonly Patch[];
  readonly originals: readonly unknown[];
}

let cached: SharedPatches | undefined = undefined;

const valueAt = (patch: Patch): unknown => (patch[0] as Record<PropertyKey, unknown>)[patch[1]];
const isUpToDate = ({ patches, originals }: SharedPatches): boolean =>
  patches.every((patch, index) => valueAt(patch) === originals[index]);

function createPatches(virtualGlobals: boolean): Patch[] {
  return [...uncaughtErrorPatches(), ...zonePatches(), ...timerPatches(virtualGlobals), ...clockPatches()];
}

/**
 * The patches for errors, timers and dates. Cases with the same `check` object share them, until someone replaces a
 * function that they patch.
 */
export function cachedPatches(check: object, virtualGlobals: boolean): readonly Patch[] {
  // A case inside a case finds most of them in place.
  if (current.clockOwner) return createPatches(virtualGlobals);
  if (cached?.check !== check || cached.virtualGlobals !== virtualGlobals || !isUpToDate(cached)) {
    const patches = createPatches(virtualGlobals);
    cached = { check, virtualGlobals, patches, originals: patches.map(valueAt) };
  }
  return cached.patches;
}
