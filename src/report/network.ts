import { ON_TIME, isArrival, type Delivery } from '../prefix/delivery.js';
import { deliveriesOf, isStream, toSparse } from '../prefix/sparse.js';
import { duration } from '../printing/duration.js';
import { inputEntries } from '../run/named-inputs.js';
import type { Trace } from '../run/trace.js';

/** What `streamGen.unreliable` did to the inputs of a case. */
export class NetworkFaults {
  private readonly byTick = new Map<number, Map<string | undefined, readonly Delivery[]>>();

  constructor(private readonly trace: Trace) {
    for (const [name, part] of inputEntries(trace.input)) {
      const prefix = isStream(part) ? toSparse('The input', part) : undefined;
      if (prefix?.deliveries === undefined) continue;
      const sizes = new Map(prefix.ticks.map((tick, index) => [tick, prefix.batches[index].length]));
      const { ticks, batches } = deliveriesOf(prefix);
      for (const [index, tick] of ticks.entries()) {
        // The records of a kept file may have been edited since.
        if (tick >= trace.word.length || batches[index].filter(isArrival).length !== (sizes.get(tick) ?? 0)) continue;
        // A record that comes before the case is over is shown only there.
        const shown = batches[index].filter(each => each.kind !== 'delayed' || tick + each.delay >= trace.word.length);
        if (tick === 0 && 'initial' in prefix.extras) shown.unshift(ON_TIME);
        if (!this.byTick.has(tick)) this.byTick.set(tick, new Map());
        this.byTick.get(tick)!.set(name, shown);
      }
    }
  }

  /** The ticks that it knows of. */
  get ticks(): number[] {
    return [...this.byTick.keys()];
  }

  /** For each input: one entry for each record of a tick, and between those the records that were sent and did not come. */
  at(tick: number): ReadonlyMap<string | undefined, readonly Delivery[]> {
    return this.byTick.get(tick) ?? new Map();
  }

  /** What went wrong with a record, if anything did. */
  describe(delivery: Delivery): string | undefined {
    if (delivery.kind === 'dropped') return 'dropped';
    const { kind, delay } = delivery;
    const delayed = delay > 0 ? `delayed by ${duration(delay * this.trace.settings.tickMs)}` : undefined;
    if (kind === 'delayed') return `${delayed}, has not arrived`;
    return kind === 'arrived' ? delayed : delayed ? `duplicate, ${delayed}` : 'duplicate';
  }
}
