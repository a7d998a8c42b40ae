import type { Patch } from './patch.js';

const { hasOwn } = Object;
const host: unknown = globalThis;

/** The global functions are never inherited, and asking is slow in jest's realm. */
const isInherited = (owner: object, key: PropertyKey): boolean => owner !== host && !hasOwn(owner, key);

type Owner = Record<PropertyKey, unknown>;

/** Whether the owner is as it was once it loses the patch: it inherits the function, or it is the host and has no such global. */
const isNotOwn = (owner: object, key: PropertyKey, value: unknown): boolean =>
  value === undefined ? owner === host && !(key in owner) : typeof value === 'function' && isInherited(owner, key);

/** Stands for the value of such an owner. */
const NOT_OWN = Symbol('not own');

/** Patches that are put on and taken off together. */
export class PatchToggle {
  /** For each patch, the value that is not in its place at the moment. */
  private readonly aside: unknown[];
  private isOn = false;

  constructor(private readonly patches: readonly Patch[]) {
    this.aside = patches.map(patch => patch[2]);
  }

  /** Puts them on if they are off, and else takes them off. */
  toggle(): void {
    const { patches, aside } = this;
    this.isOn = !this.isOn;
    for (let index = 0; index < patches.length; index++) {
      const patch = patches[index];
      const owner = patch[0] as Owner;
      const key = patch[1];
      const wanted = aside[index];
      const present = owner[key];
      aside[index] = this.isOn && isNotOwn(owner, key, present) ? NOT_OWN : present;
      if (wanted === NOT_OWN) delete owner[key];
      // A store is much slower than a load.
      else if (wanted !== present) owner[key] = wanted;
    }
  }
}
