import { standInFor } from '../../values/description.js';

const prototypes = new Map<string, object>([['Object', Object.prototype]]);

/** The prototype of the one class that stands for all of a name. */
export function prototypeNamed(className: string): object {
  if (!prototypes.has(className)) prototypes.set(className, standInFor(className, 'Object'));
  return prototypes.get(className)!;
}

/** An empty object of that class. */
export const instanceNamed = (className: string): object => Object.create(prototypeNamed(className)) as object;
