import { macrotasks } from '../real-work/macrotasks.js';
import { current, type Patch } from './patch.js';
import { hasPiecesLeft } from '../real-work/task-batches.js';

/**
 * Patches that stay on until the event loop turns with no case running, since putting them on for each case would be much of its time.
 * Outside a case, each must do just what it replaces does.
 */
export class LazilyRemovedPatches {
  private applied: (readonly [patch: Patch, original: unknown])[] | undefined = undefined;
  private isRemovalQueued = false;

  constructor(private readonly create: () => Patch[]) {}

  /** Puts them on, unless they are. */
  apply(): void {
    this.applied ??= this.create().map(patch => {
      const original: unknown = Reflect.get(patch[0], patch[1]);
      Reflect.set(...patch);
      return [patch, original];
    });
  }

  /** Takes them off in a later task, once no case is running. One that the user has since replaced stays theirs. */
  removeSoon(): void {
    if (this.isRemovalQueued) return;
    this.isRemovalQueued = true;
    macrotasks.inTurn(1, () => {
      this.isRemovalQueued = false;
      // Either way the case gives the clock back later, which comes here again.
      if (current.clockOwner || hasPiecesLeft()) return;
      for (const [[owner, key, value], original] of this.applied ?? [])
        if (Reflect.get(owner, key) === value) Reflect.set(owner, key, original);
      this.applied = undefined;
    });
  }
}
