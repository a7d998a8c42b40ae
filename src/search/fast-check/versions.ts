import * as fc from 'fast-check';
import { misuse } from '../../arguments/checks.js';

/** A fast-check property that runs asynchronously, under the name that the installed version gives it. */
export type AsyncProperty<In> = ReturnType<typeof fc.asyncProperty<[In]>>;

/** What fast-check says of a run. */
export type Details = fc.RunDetails<[unknown]>;

/** What a plugin may decorate: the generating of a value, or its run. */
export type Step = (...given: unknown[]) => unknown;

/** A plugin in one run, in any version that has them. */
export interface PluginInstance {
  beforeAll?(): unknown;
  decorateGenerate?(nested: Step): Step;
  decorateRun?(nested: Step): Step;
  onAllRunsComplete?(details: Details): unknown;
  afterAll?(): unknown;
}

/** A plugin of fast-check. */
export type Plugin = (index: number, store: Map<unknown, unknown>) => PluginInstance;

/** The options of any supported fast-check that need our attention. */
export interface Parameters {
  readonly plugins?: readonly unknown[];
  readonly reporter?: (details: Details) => void;
  readonly asyncReporter?: (details: Details) => Promise<void>;
  readonly markInterruptAsFailure?: boolean;
  readonly verbose?: boolean | number;
  readonly path?: string;
  readonly examples?: readonly unknown[];
  readonly [option: string]: unknown;
}

const exported = (name: string): Step | undefined => Reflect.get(fc, name) as never;

/** The options that fast-check 5 has turned into plugins of the same name, outermost first. */
const NOW_PLUGINS = ['ignoreEqualValues', 'skipEqualValues', 'interruptAfterTimeLimit', 'unbiased', 'timeout'];

/** The same for its global hooks, with the plugin of each. */
const HOOKS = {
  beforeEach: 'beforeEach',
  asyncBeforeEach: 'beforeEach',
  afterEach: 'afterEach',
  asyncAfterEach: 'afterEach',
};

/** The options with the global ones behind them. It throws for one that the installed fast-check would ignore. */
export function withGlobals(owner: string, options: object): Parameters {
  const defined = Object.entries(options).filter(([, value]) => value !== undefined);
  const all = { ...fc.readConfigureGlobal(), ...Object.fromEntries(defined) } as Parameters;
  const refuse = (option: string, cure: string): never => {
    throw misuse(new TypeError(`${owner}: the installed fast-check has no ${option}. ${cure}`));
  };
  if (all.plugins?.length && !exported('installGlobalPlugin')) refuse('plugins', 'Upgrade it.');
  if (all.skipAllAfterTimeLimit !== undefined && !exported('check'))
    refuse('skipAllAfterTimeLimit', 'Use interruptAfterTimeLimit.');
  return all;
}

/** The plugins that do in fast-check 5 what these options do in 4. */
function optionsAsPlugins(property: AsyncProperty<unknown>, parameters: Parameters): unknown[] {
  const given = NOW_PLUGINS.filter(name => parameters[name] !== undefined && parameters[name] !== false);
  const hooks = 'runBeforeEach' in property ? [] : Object.entries(HOOKS).filter(([name]) => parameters[name]);
  return [
    // A plugin would take what its hook returns for a teardown.
    ...hooks.map(([name, plugin]) => exported(plugin)!(async () => void (await (parameters[name] as Step)()))),
    ...given.map(name => exported(name)!(parameters[name])),
  ];
}

/** How a run of fast-check ended. A plugin may throw at its end, as one does that fails an interrupted run. */
export interface RunEnd {
  readonly details: Details;
  readonly thrown: readonly unknown[];
}

/** Runs a property and returns the details instead of throwing: by `check` in fast-check 4, by a plugin in 5. */
export async function runProperty(property: AsyncProperty<unknown>, parameters: Parameters): Promise<RunEnd> {
  const check = exported('check');
  let details: Details | undefined;
  const collect: Plugin = () => ({ onAllRunsComplete: all => void (details = all) });
  const plugins = [collect, ...(parameters.plugins ?? []), ...(check ? [] : optionsAsPlugins(property, parameters))];
  const thrown: unknown[] = [];
  try {
    if (check) details = (await check(property, { ...parameters, plugins })) as Details;
    else await exported('assert')!(property, { ...parameters, noDefaultPlugins: true, plugins });
  } catch (error) {
    if (details === undefined) throw error;
    thrown.push(error);
  }
  const failed = details!.failed || (details!.interrupted && parameters.markInterruptAsFailure === true);
  return { details: { ...details!, failed } as Details, thrown };
}
