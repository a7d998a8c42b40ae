import type { Patch } from './patch.js';

type Owner = Record<PropertyKey, unknown>;

/** Patches that are put on and taken off together. */
export class PatchToggle {
  /** For each patch, the value that is not in its place at the moment. */
  private readonly aside: unknown[];

  constructor(private readonly patches: readonly Patch[]) {
    this.aside = patches.map(patch => patch[2]);
  }

  /** Puts them on if they are off, and else takes them off. */
  toggle(): void {
    const { patches, aside } = this;
    for (let index = 0; index < patches.length; index++) {
      const patch = patches[index];
      const owner = patch[0] as Owner;
      const value = aside[index];
      // A store is much slower than a load.
      if ((aside[index] = owner[patch[1]]) !== value) owner[patch[1]] = value;
    }
  }
}
