import * as fc from 'fast-check';
import { misuse } from '../../arguments/checks.js';

/** A fast-check property that runs asynchronously, under the name that the installed version gives it. */
export type AsyncProperty<In> = ReturnType<typeof fc.asyncProperty<[In]>>;

type Details = fc.RunDetails<[unknown]>;
type Property = AsyncProperty<unknown>;
type Plugin = () => { onAllRunsComplete(details: Details): void };

/** The options of any supported fast-check that need our attention. */
export interface Parameters {
  readonly plugins?: readonly unknown[];
  readonly reporter?: (details: Details) => void;
  readonly asyncReporter?: (details: Details) => Promise<void>;
  readonly markInterruptAsFailure?: boolean;
  readonly verbose?: boolean | number;
  readonly [option: string]: unknown;
}

const exported = (name: string): ((...parameters: unknown[]) => unknown) | undefined => Reflect.get(fc, name) as never;

const LOOKING_OPTIONS = ['reporter', 'asyncReporter', 'plugins', 'skipEqualValues', 'ignoreEqualValues'];
/** The options that fast-check 5 has turned into plugins of the same name, outermost first. */
const NOW_PLUGINS = ['ignoreEqualValues', 'skipEqualValues', 'interruptAfterTimeLimit', 'unbiased', 'timeout'];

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

/** Whether these options make fast-check look at generated values or hand them on. */
export function showsValues(parameters: Parameters): boolean {
  return LOOKING_OPTIONS.some(name => parameters[name]);
}

async function runByPlugins(property: Property, parameters: Parameters): Promise<Details> {
  const given = NOW_PLUGINS.filter(name => parameters[name] !== undefined && parameters[name] !== false);
  let details: Details | undefined;
  const collect: Plugin = () => ({ onAllRunsComplete: all => void (details = all) });
  const plugins = [collect, ...(parameters.plugins ?? []), ...given.map(name => exported(name)!(parameters[name]))];
  try {
    await exported('assert')!(property, { ...parameters, noDefaultPlugins: true, plugins });
  } catch (error) {
    // That no case was run in time is for our own report to say.
    if (!details?.interrupted || details.numRuns > 0) throw error;
  }
  const failed = details!.failed || (details!.interrupted && parameters.markInterruptAsFailure === true);
  return { ...details!, failed } as Details;
}

/** Runs a property and returns the details instead of throwing: by `check` in fast-check 4, by a plugin in 5. */
export function runProperty(property: Property, parameters: Parameters): Promise<Details> {
  const check = exported('check');
  return check ? (check(property, parameters) as Promise<Details>) : runByPlugins(property, parameters);
}

/** Hands the details of a whole run to the user's reporter. */
export async function report(details: Details, { reporter, asyncReporter }: Parameters): Promise<void> {
  reporter?.(details);
  await asyncReporter?.(details);
}

/** The options for one case beside the search, so that the user's hooks and plugins run for it too. */
export function forOneCase(parameters: Parameters): Parameters {
  const unlimited = { interruptAfterTimeLimit: undefined, skipAllAfterTimeLimit: undefined };
  return { ...parameters, ...unlimited, numRuns: 1, path: '', examples: [], endOnFailure: true, maxSkipsPerRun: 0 };
}
