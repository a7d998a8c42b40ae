import type * as fc from 'fast-check';
import { misuse } from '../../arguments/checks.js';
import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { toSparse } from '../../prefix/sparse.js';
import { escapeControls } from '../../printing/print.js';
import { seededRandom } from '../../random/seeded-random.js';
import { inputEntries } from '../../run/named-inputs.js';
import { lacksClass, objectsIn } from '../../values/description.js';
import { classNameOf } from '../../values/kinds.js';

/** How many inputs are generated in search of a kept instance's class: the least, in case two have its name, and the most. */
const LEAST_SAMPLES = 10;
const MOST_SAMPLES = 1000;

/** The objects in an input's records and scripts that have a class of the user's. */
function instancesIn(input: unknown): object[] {
  const values = inputEntries(input).map(([, part]) => {
    if (isScript(part)) return kindOfFake(part).dataOf(part);
    const { batches, extras } = toSparse('The input', part);
    return [batches, extras];
  });
  return [...objectsIn(values)].filter(([, { prototype }]) => prototype).map(([instance]) => instance);
}

/** The prototypes that the generators make under each of these names. */
function prototypesNamed(names: readonly string[], arbitrary: fc.Arbitrary<unknown>): Map<string, Set<object>> {
  const found = new Map(names.map(name => [name, new Set<object>()]));
  for (let seed = 0; seed < MOST_SAMPLES; seed++) {
    if (seed >= LEAST_SAMPLES && [...found.values()].every(({ size }) => size > 0)) break;
    // Every other one is biased, as fast-check's cases are, since some values are likely only then.
    for (const instance of instancesIn(arbitrary.generate(seededRandom(seed), seed % 2 === 0 ? undefined : 2).value))
      found.get(classNameOf(instance))?.add(Object.getPrototypeOf(instance) as object);
  }
  return found;
}

/** Gives the instances that were read from files the classes of those names that the generators make. */
export function restoreClasses(
  kept: readonly { name: string; input: unknown }[],
  arbitrary: fc.Arbitrary<unknown>,
): void {
  const instances = kept.flatMap(({ name, input }) =>
    instancesIn(input)
      .filter(lacksClass)
      .map(instance => ({ file: name, instance, className: classNameOf(instance) })),
  );
  if (instances.length === 0) return;
  const prototypes = prototypesNamed(
    instances.map(({ className }) => className),
    arbitrary,
  );
  for (const { file, instance, className } of instances) {
    const [prototype, ...others] = prototypes.get(className)!;
    if (prototype === undefined || others.length > 0) {
      const problem = prototype
        ? 'several classes of that name. Rename all but one'
        : 'none. If the class was renamed, edit the file';
      const start = `${file} has an instance of ${escapeControls(className)}, but this property's generators make`;
      throw misuse(new TypeError(`${start} ${problem}, or else delete the file.`));
    }
    Object.setPrototypeOf(instance, prototype);
  }
}
