import * as fc from 'fast-check';
import { isServiceScript, scriptedService } from '../fakes/service-script.js';
import { isStream } from '../prefix/sparse.js';
import { misuse } from '../values/checks.js';

function shapeOf(input: unknown): string {
  if (isStream(input)) return 'a single input';
  const names = Object.entries(input as object).map(([name, part]) =>
    isServiceScript(part) ? `${name} (a service)` : name,
  );
  return `the inputs ${names.sort().join(', ')}`;
}

/** Makes kept inputs runnable. Functions cannot be kept, so their services take them from a generated input. */
export async function reviveKept(
  kept: readonly { name: string; input: unknown }[],
  arbitrary: fc.Arbitrary<unknown>,
): Promise<{ name: string; input: unknown }[]> {
  if (kept.length === 0) return [];
  // fast-check 5 samples asynchronously.
  const [model] = await Promise.resolve(fc.sample(arbitrary, { numRuns: 1, seed: 0 }));
  return kept.map(({ name, input }) => {
    if (shapeOf(input) !== shapeOf(model)) {
      const cure = 'Give each property a folder of its own, and edit or delete files that no longer apply.';
      throw misuse(new TypeError(`${name} has ${shapeOf(input)}, but this property has ${shapeOf(model)}. ${cure}`));
    }
    if (isStream(input)) return { name, input };
    // The model's order, since inputs of one tick are sent in the order of their keys.
    const parts = Object.entries(model as object).map(([key, generated]: [string, unknown]) => {
      const part = (input as Record<string, unknown>)[key];
      const isService = isServiceScript(part) && isServiceScript(generated);
      return [
        key,
        isService ? scriptedService(generated.respond, part.calls, { latency: part.latency }) : part,
      ] as const;
    });
    return { name, input: Object.fromEntries(parts) };
  });
}
