import { VirtualClock } from '../../src/clock/virtual-time/virtual-clock';
import { WorkMeter } from '../../src/length/work-meter';

const nothing = () => undefined;

/** A clock without a case, the counts of an input that a test may change, and a meter of the two. */
export function meteredClock({ tickMs = 1, ...counts } = {}) {
  const clock = new VirtualClock(0, { noteNewTimer: nothing, noteOverlongDelay: nothing }, undefined);
  const input = {
    inputTicks: 1,
    inputRecords: 0,
    scriptedCalls: 0,
    actionsTaken: [],
    lastInputTick: 0,
    hasOpenInput: true,
    drainTicks: 0,
    events: 0,
    valuesWalked: 0,
    polls: 0,
    workOfFakes: 0,
    ...counts,
  };
  const meter = new WorkMeter(clock, input, input.inputTicks, tickMs);
  meter.update(meter.start, 0);
  return {
    clock,
    input,
    meter,
    after: ms => clock.setHostTimer(nothing, ms),
    every: ms => clock.setHostInterval(nothing, ms),
    /** Fires so many timers, and gives the tick after that of the last. */
    fire(count = 1) {
      for (let fired = 0; fired < count; fired++) clock.runNext();
      const tick = Math.floor(clock.frame / tickMs) + 1;
      meter.update(tick, 0);
      return tick;
    },
  };
}
