import { builtin } from '../../host/platform.js';
import { current, getterOf, prototypeOf, replacing, type Patch } from './patch.js';
import { clockFor, virtualised, type Virtual } from './virtual-function.js';

/** Frameworks make marks that nobody reads, so it is the reading of one that counts as a use of the clock. */
const mark = replacing(
  real =>
    function (...parameters) {
      const owner = current.clockOwner;
      const [name, options] = parameters as [string, PerformanceMarkOptions | undefined];
      if (!owner?.virtualGlobals || name === undefined || options?.startTime !== undefined)
        return real.apply(this, parameters);
      return real.call(this, name, { ...options, startTime: owner.clock.elapsed });
    },
);

const startTime = replacing(
  real =>
    function () {
      clockFor('clock', 'startTime of a performance entry')?.readElapsed();
      return real.call(this);
    },
);

/** A measure without an end lasts until the present. */
const measureToNow: Virtual = (clock, parameters, real, self) => {
  const [name, start, endMark] = parameters;
  const options = (typeof start === 'object' ? { ...start } : { start }) as PerformanceMeasureOptions;
  const end = clock.readElapsed();
  const hasEnd = (endMark ?? options.end ?? options.duration) !== undefined;
  return hasEnd || name === undefined ? real.apply(self, parameters) : real.call(self, name, { ...options, end });
};
const measure = virtualised(measureToNow, 'clock', 'performance.measure');

const node = builtin('node:perf_hooks');
const performances = node ? (Object.getPrototypeOf(node.performance) as object) : prototypeOf('Performance');
const startTimeOfEntry = getterOf(node?.PerformanceEntry.prototype ?? prototypeOf('PerformanceEntry'), 'startTime');

/** Patches that put `performance.mark` and `measure` on the clock. */
export function performanceMarkPatches(): Patch[] {
  return [...mark(performances, 'mark'), ...measure(performances, 'measure'), ...startTime(startTimeOfEntry, 'get')];
}
