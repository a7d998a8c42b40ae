import {
  checkChoice,
  checkDuration,
  checkFunction,
  checkOptions,
  checkWhole,
  outOfRange,
  wrongType,
} from '../arguments/checks.js';
import { LIMIT_OPTIONS, resolveLimits, type Limits } from '../logic/evaluation/limits.js';
import type { Show } from '../printing/show.js';
import { isObject, kindOf } from '../values/kinds.js';
import { WARNING_OPTIONS, bothOf, checkWarningOptions, type WarningOptions } from '../warnings/warning.js';
import type { Mode } from './modes/mode.js';
import { checkInputOrder, type StatedOrder } from './order/input-order.js';

/** How one case is run. */
export interface RunOptions extends Limits, WarningOptions {
  /** The length of a tick. The default is 1000 for DStreams, and 1 for plain observables. */
  tickMs?: number;
  /**
   * How many ticks follow the input. `'forever'` waits for the subject's timers, and then judges the silence as endless.
   * So does `'auto'`, but there only a timeout that runs out can overturn a verdict that is true when the subject rests.
   * The default is `'forever'` for `explore`; else 0 for DStreams, and `'auto'` for plain observables.
   */
  quietTicks?: number | 'auto' | 'forever';
  /**
   * How long after its input a subject that does not rest is watched, such as `{ ms: 3_600_000 }`. The verdict at the end is
   * final; only a deadline that has begun is still waited for. It goes with `quietTicks: 'forever'`, and makes that the default.
   */
  watchFor?: { ms: number };
  /** Which goes first when an input and a timer of the subject are due together. The default is the input; `explore` tries both. */
  ties?: 'inputs-first' | 'timers-first';
  /**
   * How the inputs of one tick are sent. `'declared'`, the default: in the order of their keys, in one burst. `'any'`: generated
   * cases also have other orders, and microtasks or a task between two events. A fixed run can state the order of some ticks.
   *
   * @example { 0: ['send', { microtasks: 2 }, 'room', { newTask: true }, 'send'] }
   */
  inputOrder?: 'declared' | 'any' | StatedOrder;
  /** Whether an error from an output fails the case, which is the default, or only shows in `ended`. */
  errors?: 'fail' | 'observe';
  /** Whether promises settle after each step. The default is true. */
  promises?: boolean;
  /**
   * Whether the date and the global timers follow the virtual clock too. With `true` the date starts at 0.
   * The default is false; for `explore` it is on, and starts at a fixed, realistic date. `seed` makes `Math.random` and the random
   * values of `crypto` repeat; each generated case has one of its own.
   */
  virtualGlobals?: boolean | { now?: number | Date; seed?: number };
  /** What a delay of 2³¹ ms or more does, which real runtimes fire at once. The default is `'warn'`; for `explore`, `'fail'`. */
  longDelays?: 'warn' | 'fail';
  /** Your own form of a value in reports. It is given every value; where it returns undefined or throws, ours is used. */
  show?: Show;
  /** Whether pairing batches of different ticks, as a join of different slides does, is an error. By default it is. */
  slides?: 'check' | 'ignore';
  /**
   * After how many quiet ticks a subject that never rests is given up on; a fifth of it once timers have fired in 20.
   * The default is 100,000, and leaves out the wait for a far-away timer.
   */
  maxQuietTicks?: number;
  /** After how many quiet ticks it gives up, counting only those in which a timer fired. The default is 200, plus 10 for each input record. */
  maxBusyTicks?: number;
  /** How long an async set-up or teardown, or one step's real work, may take, in real milliseconds. The default is 3000. */
  setUpTimeoutMs?: number;
  /** How many timers may fire in one tick. The default is 100,000, plus 10 for each input record. */
  maxSteps?: number;
}

type WithoutDefault = 'maxBusyTicks' | 'maxSteps' | 'show' | 'watchFor';

/** Options with their defaults. Those that depend on the input are filled in by the case. */
export interface Settings extends Required<Omit<RunOptions, WithoutDefault>>, Pick<RunOptions, WithoutDefault> {
  readonly mode: Mode;
  /** The function that the user called. */
  readonly owner: string;
  /** The options that a fixed run needs to be like this one. */
  readonly given: RunOptions;
  /** An object that only the cases of one check share, for what is worked out once for all of them. */
  readonly check: object;
  /** The date at tick 0. */
  readonly epoch: number;
  /** The seed in `virtualGlobals`. */
  readonly seed: number | undefined;
}

const CHOICES = {
  ties: ['inputs-first', 'timers-first'],
  errors: ['fail', 'observe'],
  promises: [true, false],
  longDelays: ['warn', 'fail'],
  slides: ['check', 'ignore'],
} as const;
const BOUNDS = ['maxQuietTicks', 'maxBusyTicks', 'maxSteps', 'setUpTimeoutMs'] as const;

/** The names of the options in `RunOptions`, apart from those that a check takes too. */
export const RUN_OPTIONS = [
  'tickMs',
  'quietTicks',
  'watchFor',
  'virtualGlobals',
  'inputOrder',
  ...Object.keys(CHOICES),
  ...BOUNDS,
  ...LIMIT_OPTIONS,
];

function epochOf(owner: string, virtualGlobals: RunOptions['virtualGlobals']): number {
  if (virtualGlobals === undefined || typeof virtualGlobals === 'boolean') return 0;
  if (!isObject(virtualGlobals)) outOfRange(`${owner}: virtualGlobals`, 'false, true or { now, seed }', virtualGlobals);
  checkOptions(`${owner}: virtualGlobals`, virtualGlobals, ['now', 'seed']);
  const { seed, now = seed === undefined ? undefined : 0 } = virtualGlobals;
  if (seed !== undefined && !Number.isSafeInteger(seed))
    outOfRange(`${owner}: virtualGlobals.seed`, 'a whole number', seed);
  const epoch = isObject(now) && kindOf(now) === 'Date' ? Number(now) : now;
  return Number.isFinite(epoch)
    ? (epoch as number)
    : outOfRange(`${owner}: virtualGlobals.now`, 'a Date, or its number', now);
}

/** The seed in the option `virtualGlobals`, if it has one. */
export const seedIn = ({ virtualGlobals }: RunOptions): number | undefined =>
  isObject(virtualGlobals) ? virtualGlobals.seed : undefined;

/** The options with which a case is run again: those that it was given, and the seed of its random values. */
export function optionsWithSeed({ given, epoch }: Settings, seed: number | undefined): RunOptions {
  return seed === undefined ? given : { ...given, virtualGlobals: { now: epoch, seed } };
}

function checkWatchFor(owner: string, watchFor: NonNullable<RunOptions['watchFor']>, quietTicks: unknown): void {
  if (!isObject(watchFor)) wrongType(`${owner}: watchFor`, '{ ms }', watchFor, 'For a minute, write { ms: 60_000 }.');
  checkOptions(`${owner}: watchFor`, watchFor, ['ms']);
  if (!Number.isFinite(watchFor.ms) || watchFor.ms < 0)
    outOfRange(`${owner}: watchFor.ms`, 'a finite number, 0 or more', watchFor.ms);
  if (quietTicks !== 'forever')
    outOfRange(`${owner}: with watchFor, quietTicks`, "'forever'", quietTicks, 'Leave one of the two out.');
}

/** Checks the options and fills in their defaults. */
export function resolveSettings(owner: string, mode: Mode, given: RunOptions): Settings {
  checkOptions(owner, given, [...RUN_OPTIONS, ...WARNING_OPTIONS, 'show']);
  if (given.show !== undefined) checkFunction(`${owner}: show`, given.show);
  checkWarningOptions(owner, given);
  for (const [name, choices] of Object.entries(CHOICES))
    checkChoice(`${owner}: ${name}`, given[name as keyof typeof CHOICES], choices);
  checkInputOrder(owner, mode, given.inputOrder);
  for (const name of BOUNDS) if (given[name] !== undefined) checkWhole(`${owner}: ${name}`, given[name], 1);
  const { watchFor, quietTicks = watchFor !== undefined ? 'forever' : mode.defaults.quietTicks } = given;
  if (watchFor !== undefined) checkWatchFor(owner, watchFor, quietTicks);
  if (quietTicks !== 'auto' && quietTicks !== 'forever')
    checkWhole(`${owner}: quietTicks`, quietTicks, 0, "It may also be 'auto' or 'forever'.");
  return {
    mode,
    owner,
    check: {},
    given: { ...given },
    tickMs: checkDuration(`${owner}: tickMs`, given.tickMs ?? mode.defaults.tickMs),
    quietTicks,
    watchFor,
    ties: given.ties ?? 'inputs-first',
    inputOrder: given.inputOrder ?? 'declared',
    errors: given.errors ?? 'fail',
    promises: given.promises ?? true,
    virtualGlobals: given.virtualGlobals ?? false,
    epoch: epochOf(owner, given.virtualGlobals),
    seed: seedIn(given),
    longDelays: given.longDelays ?? 'warn',
    slides: given.slides ?? 'check',
    maxQuietTicks: given.maxQuietTicks ?? 100_000,
    maxBusyTicks: given.maxBusyTicks,
    maxSteps: given.maxSteps,
    show: given.show,
    setUpTimeoutMs: given.setUpTimeoutMs ?? 3000,
    ...bothOf(given, {}),
    ...resolveLimits(owner, given),
  };
}
