import { Player, type FakeScript, type Measures } from './player.js';
import type { Call, CallScript } from '../service/script.js';

/** What the script of a fake has that the subject calls. */
export interface CallsScript extends FakeScript {
  readonly calls: readonly CallScript[];
  readonly latency: number;
}

/** Plays a fake that the subject calls. */
export abstract class CallPlayer<S extends CallsScript, Event extends string> extends Player<S, Event> {
  /** Which entry of the script a call gets. */
  protected placeOf(call: Call<unknown>): number {
    return this.host.placeOfCall?.(this.name, call) ?? call.id;
  }

  /** The script of a call that starts now. */
  protected scriptOf(call: Call<unknown>): S['calls'][number] {
    const { calls, latency } = this.script;
    const { id } = call;
    if (id >= this.started && id < calls.length) this.scriptedCalls++;
    if (id >= this.started) this.started = id + 1;
    return calls[this.placeOf(call)] ?? { latency };
  }
}

/** The `measure` of such a fake. */
export function measureCalls({ calls, latency }: CallsScript, callsMade: number): Measures {
  const latencies: number[] = [];
  for (let id = 0; id < callsMade && id <= calls.length; id++) latencies.push(calls[id]?.latency ?? latency);
  return { counts: { calls: callsMade }, durations: { latencies } };
}

/** The `reached` of such a fake. */
export function callsReached<S extends CallsScript>(script: S, callsMade: number): S {
  return { ...script, calls: script.calls.slice(0, callsMade) };
}
