import { checkOptions } from '../../arguments/checks.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { duration } from '../../printing/duration.js';
import type { Entry, EventTypes } from '../core/event-types.js';
import type { FakeHost } from '../core/fake-host.js';
import type { FakeKind } from '../core/player.js';
import { SchedulePlayer, type Schedule } from '../core/schedule-player.js';
import { scriptedClock, type Clock, type ClockFault, type ClockScript } from './script.js';

const lengthOf = (fault: ClockFault): number => ('hold' in fault ? fault.hold : 0);

/** Each fault's gap counts from the end of the one before. */
function scheduleOf({ faults }: ClockScript): Schedule<ClockFault> {
  let end = 0;
  return faults.map(fault => {
    const start = end + fault.after;
    end = start + lengthOf(fault);
    return [start, fault];
  });
}

const timeOf = ({ ms }: Entry): string => duration(Math.abs(ms as number));

const EVENTS = {
  jumped: { look: 'call', label: jump => `date jumps ${(jump.ms as number) < 0 ? 'back ' : ''}${timeOf(jump)}` },
  held: { look: 'call', label: hold => `timers held for ${timeOf(hold)}` },
  resumed: { look: 'complete', label: hold => `timers resume after ${timeOf(hold)}` },
} satisfies EventTypes<string>;

type ClockEvent = keyof typeof EVENTS;

/** Plays a clock script. */
class ClockPlayer extends SchedulePlayer<ClockScript, ClockEvent, ClockFault> {
  protected readonly events = EVENTS;
  override readonly needsVirtualGlobals = true;
  readonly fake = Object.defineProperties(
    {},
    {
      offset: { enumerable: true, get: () => this.offset },
      isHeld: { enumerable: true, get: () => this.currentHold !== undefined },
    },
  ) as Clock;

  private offset = 0;
  private currentHold: { readonly ms: number; readonly end: { cancel(): void } } | undefined = undefined;

  constructor(name: string, script: ClockScript, host: FakeHost) {
    const schedule = scheduleOf(script);
    const last = schedule.at(-1);
    super(name, script, host, schedule, last ? last[0] + lengthOf(last[1]) : -1);
  }

  override stop(): void {
    this.host.clock.queue.endHold();
  }

  protected shown(): object {
    return { jumped: NO_RECORDS, held: NO_RECORDS, resumed: NO_RECORDS, ...this.fake };
  }

  protected perform(fault: ClockFault): void {
    const { clock, settings } = this.host;
    // A hold that ends in this tick may not have had its turn yet.
    this.currentHold?.end.cancel();
    this.resume();
    if ('hold' in fault) {
      const ms = fault.hold * settings.tickMs;
      const end = clock.setFakeTimer(() => this.resume(), ms);
      clock.queue.holdUntil(end);
      this.currentHold = { ms, end };
      this.noteBadLuck('holds: false', `the subject's timers were held back for ${this.timeOf(fault.hold)}`);
      return this.note('held', { ms });
    }
    const { jump } = fault;
    const ms = jump * settings.tickMs;
    this.offset += ms;
    clock.dateOffset += ms;
    if (jump < 0) this.noteBadLuck("jumps: 'forward'", `the date jumped back by ${this.timeOf(-jump)}`);
    else this.noteBadLuck('jumps: false', `the date jumped forward by ${this.timeOf(jump)}`);
    this.note('jumped', { ms });
  }

  private resume(): void {
    const hold = this.currentHold;
    if (hold === undefined) return;
    this.currentHold = undefined;
    this.note('resumed', { ms: hold.ms });
  }
}

/** `faultyClock` and `scriptedClock`. */
export const clockKind: FakeKind<ClockScript, ClockEvent> = {
  events: EVENTS,
  play: (name, script, host) => new ClockPlayer(name, script, host),
  scheduleOf,
  measure(script, _callsMade, end) {
    const faults = scheduleOf(script).flatMap(([tick, fault]) => (tick < end ? [fault] : []));
    return {
      counts: { faults: faults.length },
      durations: {
        jumps: faults.flatMap(fault => ('jump' in fault ? [Math.abs(fault.jump)] : [])),
        holds: faults.flatMap(fault => ('hold' in fault ? [fault.hold] : [])),
      },
    };
  },
  dataOf: ({ faults }) => ({ faults }),
  fromData(data) {
    if (!('faults' in data)) return undefined;
    checkOptions('a clock', data, ['faults']);
    return scriptedClock(data.faults as ClockFault[]);
  },
  fixedForm: ({ faults }) => ({ callee: 'scriptedClock', args: [faults], options: [], functions: [] }),
};
