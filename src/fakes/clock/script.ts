import { COUNTS_TICKS, checkOptions, checkWhole, outOfRange, wrongType } from '../../arguments/checks.js';
import { isArray } from '../../values/kinds.js';

/**
 * One fault of a clock, so many ticks `after` the start or the end of the fault before it.
 * A `jump` moves the date by so many ticks, backwards if negative. A `hold` keeps the subject's timers from firing for so many.
 */
export type ClockFault = { readonly after: number } & ({ readonly jump: number } | { readonly hold: number });

/** The faults of the clock in one case. It goes among the named inputs. */
export interface ClockScript {
  readonly kind: 'clock';
  readonly faults: readonly ClockFault[];
}

/** A faulty clock, as the subject sees it. It need not use this. */
export interface Clock {
  /**
   * How far the date has jumped so far, in milliseconds.
   *
   * @example l => l.services.clock.offset === 0
   */
  readonly offset: number;
  /**
   * Whether the subject's timers are being held back.
   *
   * @example l => l.services.clock.isHeld
   */
  readonly isHeld: boolean;
}

/** What happened to a faulty clock in one tick, and how it stands at the end of that. */
export interface ClockActivity extends Clock {
  /**
   * The jumps of the date in this tick. One backwards is negative.
   *
   * @example l => l.services.clock.jumped.some(jump => jump.ms < 0)
   */
  readonly jumped: readonly { readonly ms: number }[];
  /**
   * The holds of the subject's timers that began in this tick, each with its length.
   *
   * @example l => l.services.clock.held.length > 0
   */
  readonly held: readonly { readonly ms: number }[];
  /**
   * The holds of the subject's timers that ended in this tick, each with its length.
   *
   * @example l => l.services.clock.resumed.some(hold => hold.ms > 1000)
   */
  readonly resumed: readonly { readonly ms: number }[];
}

/**
 * A clock with fixed faults, for `runObservable`; `faultyClock` generates these.
 *
 * @example scriptedClock([{ after: 100, hold: 60_000 }, { after: 0, jump: -5000 }])
 */
export function scriptedClock(faults: readonly ClockFault[]): ClockScript {
  const owner = 'scriptedClock';
  if (!isArray(faults)) wrongType(`${owner}: the faults`, 'an array of { after, jump } and { after, hold }', faults);
  for (const fault of faults) {
    checkOptions(`${owner}: a fault`, fault, ['after', 'jump', 'hold']);
    checkWhole(`${owner}: the after of a fault`, fault.after, 0, COUNTS_TICKS);
    if ('jump' in fault === 'hold' in fault)
      wrongType(`${owner}: a fault`, '{ after } with one of jump and hold', fault);
    if ('hold' in fault) checkWhole(`${owner}: a hold`, fault.hold, 1, COUNTS_TICKS);
    else if (!Number.isSafeInteger(fault.jump))
      outOfRange(`${owner}: a jump`, 'a whole number', fault.jump, COUNTS_TICKS);
  }
  return { kind: 'clock', faults };
}
