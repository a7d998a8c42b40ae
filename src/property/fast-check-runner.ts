import * as fc from 'fast-check';

/** A fast-check property that runs asynchronously, under the name that the installed version gives it. */
export type AsyncProperty<In> = ReturnType<typeof fc.asyncProperty<[In]>>;

type Details<In> = fc.RunDetails<[In]>;

interface Reporters<In> {
  readonly reporter?: (details: Details<In>) => void;
  readonly asyncReporter?: (details: Details<In>) => Promise<void>;
}

const LOOKING_OPTIONS = ['reporter', 'asyncReporter', 'plugins', 'skipEqualValues', 'ignoreEqualValues'];

/** Whether these options, or the global ones, make fast-check look at generated values or hand them on. */
export function showsValues(parameters: object): boolean {
  const all: Record<string, unknown> = { ...fc.readConfigureGlobal(), ...parameters };
  return LOOKING_OPTIONS.some(name => all[name]);
}

/** Runs a property and returns the details instead of throwing: by `check` in fast-check 4, by a plugin in 5. */
export async function runProperty<In>(
  property: AsyncProperty<In>,
  parameters: fc.Parameters<[In]>,
): Promise<Details<In>> {
  const check = Reflect.get(fc, 'check') as
    ((...given: [typeof property, typeof parameters]) => Promise<Details<In>>) | undefined;
  if (check) {
    const details = await check(property, parameters);
    const { reporter, asyncReporter } = parameters as Reporters<In>;
    reporter?.(details);
    await asyncReporter?.(details);
    return details;
  }
  let details: Details<In> | undefined;
  const collect: fc.Plugin<[In]> = () => ({ onAllRunsComplete: all => void (details = all) });
  await fc.assert(property, {
    ...parameters,
    noDefaultPlugins: true,
    plugins: [...(parameters.plugins ?? []), collect],
  });
  return details!;
}
