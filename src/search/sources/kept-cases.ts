import type * as fc from 'fast-check';
import { misuse } from '../../arguments/checks.js';
import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { isStream } from '../../prefix/sparse.js';
import { seededRandom } from '../../random/seeded-random.js';
import type { Case } from '../../run/case.js';
import type { CaseFactory } from '../case-factory.js';
import type { CounterexampleStore } from '../check-options.js';
import { restoreClasses } from './kept-classes.js';
import type { CaseSource } from './source.js';

type Kept = Awaited<ReturnType<CounterexampleStore['load']>>[number];

function shapeOf(input: unknown): string {
  if (isStream(input)) return 'a single input';
  const names = Object.entries(input as object).map(([name, part]) =>
    isScript(part) ? `${name} (a ${part.kind})` : name,
  );
  return `the inputs ${names.sort().join(', ')}`;
}

/** Makes kept inputs runnable. Functions and classes cannot be kept, so they come from generated inputs. */
function reviveKept(kept: readonly Kept[], arbitrary: fc.Arbitrary<unknown>): Kept[] {
  if (kept.length === 0) return [];
  const model = arbitrary.generate(seededRandom(0), undefined).value;
  const revived = kept.map(({ name, input, options }) => {
    if (shapeOf(input) !== shapeOf(model)) {
      const cure = 'Give each property a folder of its own, and edit or delete files that no longer apply.';
      throw misuse(new TypeError(`${name} has ${shapeOf(input)}, but this property has ${shapeOf(model)}. ${cure}`));
    }
    if (isStream(input)) return { name, input, options };
    // The model's order, since inputs of one tick are sent in the order of their keys.
    const parts = Object.entries(model as object).map(([key, generated]: [string, unknown]) => {
      const part = (input as Record<string, unknown>)[key];
      return [
        key,
        isScript(part) && isScript(generated) ? { ...generated, ...kindOfFake(part).dataOf(part) } : part,
      ] as const;
    });
    return { name, input: Object.fromEntries(parts), options };
  });
  restoreClasses(revived, arbitrary);
  return revived;
}

/** The cases that failed in earlier checks. */
export class KeptCases implements CaseSource {
  readonly onFailure = 'fail';
  /** The name of the case that it gave last. */
  latestName: string | undefined = undefined;
  private readonly left: Kept[];

  constructor(
    kept: readonly Kept[],
    private readonly factory: CaseFactory,
  ) {
    this.left = reviveKept(kept, factory.definition.inputs);
  }

  next(): Case | undefined {
    const kept = this.left.shift();
    this.latestName = kept?.name;
    return kept && this.factory.caseOf(kept.input, kept.options);
  }

  hear(): void {}
}
