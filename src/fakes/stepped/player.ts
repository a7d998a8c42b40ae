import { CallPlayer, measureCalls, type CallsScript } from '../core/call-player.js';
import type { FakeKind, Measures } from '../core/player.js';
import { SteppedCall, type Receiver, type Timing } from './call.js';
import type { Written } from './chunks.js';
import type { SteppedScript } from './script.js';

type Script = SteppedScript & CallsScript;

/** Plays a fake whose calls are answered in steps. */
export abstract class SteppedPlayer<S extends Script, Event extends string> extends CallPlayer<S, Event> {
  /** The calls that have a script of their own, by their places in it. */
  private readonly scripted: SteppedCall<unknown>[] = [];
  private readonly timing: Timing = { gap: this.script.gap, after: (ticks, work) => this.after(ticks, work) };
  private readonly aborts = new Map<AbortSignal, { listeners: Set<() => void>; remove: () => void }>();
  private longestAnswer = 0;

  override get played(): S {
    const { script, scripted } = this;
    if (scripted.length === 0) return script;
    return { ...script, calls: script.calls.map((call, place) => scripted[place]?.played ?? call) };
  }

  /** The next call. Its number is `started`, as that is before this. */
  protected nextCall<Piece>(request: unknown, receiver: Receiver<Piece>): SteppedCall<Piece> {
    const made = { id: this.started, request };
    const call = new SteppedCall(this.scriptOf(made), this.timing, receiver);
    const place = this.placeOf(made);
    if (place < this.script.calls.length) this.scripted[place] = call;
    return call;
  }

  /** Gives a call what its server has written. A long answer is neither a loop, nor a heartbeat that a case may leave behind. */
  protected write<Piece>(id: number, call: SteppedCall<Piece>, written: Written<Piece>): void {
    const { length } = written.chunks;
    const isScripted = id < this.script.calls.length && written.ending !== undefined;
    if (isScripted || length > this.longestAnswer) this.host.steps.allowFor(length);
    if (length > this.longestAnswer) this.longestAnswer = length;
    if (isScripted && length > 1) this.scriptedCalls += length - 1;
    this.callUserCode('respond', () => call.write(written));
  }

  /** Calls share one listener, since Node warns of a signal that has more than ten. */
  protected override onAbort(signal: AbortSignal, listener: () => void): () => void {
    const { aborts } = this;
    if (!aborts.has(signal)) {
      const listeners = new Set<() => void>();
      aborts.set(signal, { listeners, remove: super.onAbort(signal, () => listeners.forEach(each => each())) });
    }
    const { listeners, remove } = aborts.get(signal)!;
    listeners.add(listener);
    return () => {
      if (!listeners.delete(listener) || listeners.size > 0) return;
      aborts.delete(signal);
      remove();
    };
  }
}

/** The `measure` of such a fake. */
export function measureSteps(script: Script, callsMade: number): Measures {
  const { counts, durations } = measureCalls(script, callsMade);
  const gaps = script.calls.slice(0, callsMade).flatMap(call => call.gaps ?? []);
  return { counts, durations: { latencies: durations.latencies, gaps } };
}

/** The `dataOf` of such a fake. */
export const steppedData: FakeKind<Script>['dataOf'] = ({ calls, latency, gap }) => ({ calls, latency, gap });

/** The options of its fixed form. */
export const steppedOptions = ({ latency, gap }: Script): string[] => [
  ...(latency > 0 ? [`latency: ${latency}`] : []),
  ...(gap > 0 ? [`gap: ${gap}`] : []),
];
