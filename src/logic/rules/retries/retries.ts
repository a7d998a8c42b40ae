/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkWhole, outOfRange, wrongType } from '../../../arguments/checks.js';
import { UNBOUNDED } from '../../../host/fast-globals.js';
import { isArray } from '../../../values/kinds.js';
import { INCONCLUSIVE, type Formula } from '../../syntax/formula.js';
import { checkScope, happeningOf, optionalHappening, type Happening, type Records, type Scope } from '../options.js';
import { nameOf, ruleFormula } from '../rule.js';
import { Retries, type Call } from './retries-state.js';

/** A pause in milliseconds, or the least and the greatest. */
export type Pause = number | readonly [min: number, max: number];

/** Options of `rules.retries`. */
export interface RetriesOptions<L> extends Scope<L> {
  /** How often a request is retried. By default, for as long as it fails. */
  count?: number;
  /** The pause before a retry, of which the first is 1. A range allows for jitter. */
  delay: Pause | ((retry: number) => Pause);
  /** The count starts again at each such event, as with `resetOnSuccess`: `resetOn: l => l.services.socket.received` */
  resetOn?: Happening<L>;
}

const OWNER = 'rules.retries';
/** How many of a function's pauses `explore` is told of. */
const FIRST_PAUSES = 4;

function checkPause(pause: unknown, what: string): readonly [number, number] {
  const [min, max] = (isArray(pause) && pause.length === 2 ? pause : [pause, pause]) as number[];
  if (!(Number.isFinite(min) && Number.isFinite(max) && 0 <= min && min <= max))
    outOfRange(`${OWNER}: ${what}`, 'a number of milliseconds, 0 or more, or a range [min, max] of them', pause);
  return [min, max];
}

/**
 * A failed call is made again with an equal request, after `delay` milliseconds, up to `count` times and no more.
 *
 * @example rules.retries(l => l.services.api.started, l => l.services.api.failed, { count: 3, delay: n => 500 * 2 ** (n - 1) })
 */
export function retries<L>(
  calls: Records<L, Call>,
  failures: Records<L, Call>,
  options: RetriesOptions<L>,
): Formula<L> {
  const [started, failed] = [
    happeningOf(OWNER, 'the selector of calls', calls),
    happeningOf(OWNER, 'the selector of failures', failures),
  ];
  if (options === undefined)
    wrongType(`${OWNER}: the options`, 'an object with a delay', options, 'For retries at once, pass { delay: 0 }.');
  const before = checkScope(OWNER, options, arguments, 2, ['count', 'delay', 'resetOn']);
  const { count = UNBOUNDED, delay } = options;
  if (count !== UNBOUNDED) checkWhole(`${OWNER}: count`, count, 0);
  const pauseBefore = (retry: number): readonly [number, number] => {
    if (typeof delay !== 'function') return checkPause(delay, 'delay');
    // A list of pauses has none for the retry that must not come.
    const pause = delay(retry) ?? (retry > count && count > 0 ? delay(count) : undefined);
    return checkPause(pause, `the delay of retry ${retry}`);
  };
  const durations = Array.from({ length: Math.min(count + 1, FIRST_PAUSES) }, (_, index) =>
    pauseBefore(index + 1),
  ).flat();
  const resetOn = optionalHappening(OWNER, 'resetOn', options.resetOn);
  const numbersMatter = count < UNBOUNDED || typeof delay === 'function';
  const rule = { calls: started, failures: failed, resetOn, count, pauseBefore, numbersMatter };
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [nameOf(calls), nameOf(failures)],
    before,
    durations: durations.map(Math.ceil),
    expects: ['a failure'],
    pastTheEnd: INCONCLUSIVE,
    create: ({ mostPending }) => new Retries(rule, mostPending),
  });
}
