import * as fc from 'fast-check';
import { checkChoice, checkOptions } from '../../arguments/checks.js';
import type { ClockFault, ClockScript } from './script.js';
import { DurationArbitrary } from '../../drafts/duration-arbitrary.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';

/** Options of `faultyClock`. */
export interface ClockOptions {
  /** In which directions the date may jump. The default is `'both'`. */
  jumps?: 'forward' | 'both' | false;
  /** Whether the subject's timers may be held back. The default is true. */
  holds?: boolean;
}

const MOST_FAULTS = 3;
/**
 * The defaults, which `explore` replaces: faults up to 100 ticks apart, holds of up to 100,000 and jumps of up to
 * 100,000,000. Holds are shorter, since a formula may have to read each of their ticks.
 */
const LONGEST_GAP = 100;
const HOLD_DIGITS = 5;
const JUMP_DIGITS = 8;

/** Sizes of up to so many digits, with each number of digits as likely as any other. */
function sizes(use: 'jump' | 'hold', digits: number): fc.Arbitrary<number> {
  const onLogScale = fc.noBias(fc.nat(100 * digits)).map(power => Math.round(10 ** (power / 100)));
  return new DurationArbitrary(use, { min: 1, max: 10 ** digits, open: true, around: [] }, onLogScale);
}

/** A step that shrinking has healed passes its gap on. */
function faultsOf(steps: readonly Drawn[]): ClockFault[] {
  const faults: ClockFault[] = [];
  let after = 0;
  for (const { ticks, value } of steps) {
    after += ticks;
    if (value === undefined) continue;
    faults.push({ after, ...(value as { jump: number } | { hold: number }) });
    after = 0;
  }
  return faults;
}

/**
 * Makes the subject's clock misbehave. Put it among the named inputs; the subject need not use it. A jump moves `Date`
 * and RxJS's `now()`, and nothing else. In a hold, as in a sleeping laptop, time passes and the subject's timers do not
 * fire; afterwards each that is due fires once. It shrinks towards few and small faults.
 *
 * @example explore({ clock: faultyClock({ jumps: 'forward' }) }, () => timer(60_000).pipe(timestamp()))
 */
export function faultyClock(options: ClockOptions = {}): fc.Arbitrary<ClockScript> {
  const owner = 'faultyClock';
  checkOptions(owner, options, ['jumps', 'holds']);
  const { jumps = 'both', holds = true } = options;
  checkChoice(`${owner}: jumps`, jumps, ['forward', 'both', false]);
  checkChoice(`${owner}: holds`, holds, [true, false]);
  const signs = jumps === 'both' ? fc.constantFrom(1, -1) : fc.constant(1);
  const kinds: fc.Arbitrary<object>[] = [
    ...(jumps ? [fc.tuple(signs, sizes('jump', JUMP_DIGITS)).map(([sign, size]) => ({ jump: sign * size }))] : []),
    ...(holds ? [sizes('hold', HOLD_DIGITS).map(hold => ({ hold }))] : []),
  ];
  if (kinds.length === 0) return fc.constant({ kind: 'clock', faults: [] });
  return new StepsArbitrary({
    role: 'faults',
    count: { min: 0, max: MOST_FAULTS, open: false },
    ticks: { min: 0, max: LONGEST_GAP, open: true, around: [] },
    values: fc.oneof(...kinds),
    faultRate: 1,
  }).map(steps => ({ kind: 'clock', faults: faultsOf(steps) }));
}
