import type { Details, Plugin, PluginInstance, Step } from './versions.js';

/** The user's plugins. A check has several runs of fast-check, and these live through all of them as if it had one. */
export class CheckPlugins {
  private readonly instances: readonly PluginInstance[];
  private readonly run: Step;
  /** What the run of fast-check that is under way does with a case. */
  private nestedRun: Step | undefined = undefined;

  constructor(plugins: readonly Plugin[]) {
    const store = new Map<unknown, unknown>();
    this.instances = plugins.map((plugin, index) => plugin(index, store));
    this.run = this.decorated('decorateRun', (...given) => this.nestedRun!(...given));
  }

  /** What stands for them in one run of fast-check. Only the search generates values. */
  forRun(isSearch: boolean): Plugin[] {
    if (this.instances.length === 0) return [];
    const decorateRun = (nestedRun: Step): Step => {
      return (...given) => {
        this.nestedRun = nestedRun;
        return this.run(...given);
      };
    };
    const decorateGenerate = (generate: Step): Step => this.decorated('decorateGenerate', generate);
    return [() => (isSearch ? { decorateRun, decorateGenerate } : { decorateRun })];
  }

  /** Tells them that the check begins. */
  async begin(): Promise<void> {
    for (const instance of this.instances) await instance.beforeAll?.();
  }

  /** Tells each that it is over, with the details if it got that far, and gives what they threw. */
  async end(details: Details | undefined): Promise<unknown[]> {
    const { instances } = this;
    const hooks = [
      ...(details ? instances.map(instance => () => instance.onAllRunsComplete?.(details)) : []),
      ...instances.map(instance => () => instance.afterAll?.()).reverse(),
    ];
    const errors: unknown[] = [];
    for (const hook of hooks) {
      try {
        await hook();
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }

  private decorated(hook: 'decorateRun' | 'decorateGenerate', innermost: Step): Step {
    return this.instances.reduceRight((nested, instance) => instance[hook]?.(nested) ?? nested, innermost);
  }
}
