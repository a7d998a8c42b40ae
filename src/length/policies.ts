import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { UNBOUNDED } from '../host/fast-globals.js';
import { AutoPolicy } from './auto-policy.js';
import { EarlyEndFinder } from './early-ending.js';
import type { Length } from './length.js';
import { withRunOn } from './run-on.js';
import type { LengthSettings, StopPolicy, VerdictSoFar } from './stop-policy.js';
import type { Stop } from './stop.js';
import { WatchPolicy } from './watch-policy.js';
import type { InputCounts } from './work-meter.js';

function fixedPolicy(ticks: number): StopPolicy {
  return {
    noteTick: () => undefined,
    ticksFrom: tick => (tick < ticks ? ticks - tick : 0),
    stopAt: () => ({ cut: false, wasExtended: false, watch: undefined }),
  };
}

function policyForQuietTicks(
  settings: LengthSettings,
  length: Length,
  clock: VirtualClock,
  input: InputCounts,
): StopPolicy {
  const { quietTicks } = settings;
  if (quietTicks === 'forever') return new WatchPolicy(settings, length, clock, input);
  if (quietTicks === 'auto') return new AutoPolicy(settings, clock, input.inputTicks, input.inputRecords);
  return fixedPolicy(input.inputTicks + quietTicks);
}

/** Decides how long a case runs: as `quietTicks` says, unless its timers fire too often before its input is over. */
export class CasePolicy implements StopPolicy {
  private readonly policy: StopPolicy;
  private readonly earlyEnd: EarlyEndFinder | undefined;
  private isPastBound = false;

  constructor(
    settings: LengthSettings,
    private readonly length: Length,
    private readonly clock: VirtualClock,
    private readonly input: InputCounts,
  ) {
    const { earlyEnding } = length;
    const policy = policyForQuietTicks(settings, length, clock, input);
    this.policy = length.runOn ? withRunOn(policy, clock, length.runOn) : policy;
    this.earlyEnd = earlyEnding && new EarlyEndFinder(clock.queue, input, earlyEnding, settings.mode.drains);
  }

  noteSetUp(): void {
    this.policy.noteSetUp?.();
  }

  noteTick(tick: number, timerFired: boolean, isEventful: boolean): void {
    this.policy.noteTick(tick, timerFired, isEventful);
  }

  ticksFrom(tick: number, verdict: VerdictSoFar): number {
    this.isPastBound =
      tick < this.input.inputTicks && this.clock.firings > (this.length.mostFiringsInInput ?? UNBOUNDED);
    if (this.isPastBound) return 0;
    this.earlyEnd?.look(tick, verdict);
    return this.policy.ticksFrom(tick, verdict);
  }

  stopAt(tick: number, isDecided: boolean): Stop {
    if (this.isPastBound && !isDecided) return { cut: true, wasExtended: false, watch: undefined, hasInputLeft: true };
    const { cut, wasExtended, watch } = this.policy.stopAt(tick, isDecided);
    return { cut, wasExtended, watch, earlyEnd: this.earlyEnd?.found };
  }
}
