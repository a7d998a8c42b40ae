import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { AutoPolicy } from './auto-policy.js';
import { notingEarlyEnd } from './early-ending.js';
import { withInputBound } from './input-bound.js';
import type { Length } from './length.js';
import type { LengthSettings, StopPolicy } from './stop-policy.js';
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

/** The policy that decides how long a case runs. */
export function stopPolicyOf(
  settings: LengthSettings,
  length: Length,
  clock: VirtualClock,
  input: InputCounts,
): StopPolicy {
  const plain = policyForQuietTicks(settings, length, clock, input);
  const { drains } = settings.mode;
  const policy = length.earlyEnding ? notingEarlyEnd(plain, clock.queue, input, length.earlyEnding, drains) : plain;
  const most = length.mostFiringsInInput;
  return most === undefined ? policy : withInputBound(policy, clock, input.inputTicks, most);
}
