import type * as fc from 'fast-check';
import { EXPLORING, CaseChooser } from '../explore/case-chooser.js';
import type { Judge } from '../judge/judge.js';
import { keptLength, watchForOf } from '../length/replay-length.js';
import type { Case } from '../run/case.js';
import type { Mode } from '../run/modes/mode.js';
import { optionsWithSeed, resolveSettings, seedIn, type RunOptions, type Settings } from '../run/options.js';
import { refuseStatedOrder } from '../run/order/input-order.js';
import type { Trace } from '../run/trace.js';
import type { Subject } from '../run/wiring.js';
import { isObject } from '../values/kinds.js';
import { CaseArbitrary } from './case-arbitrary.js';

/** How a check that is run on the user's behalf words a counterexample. It has no fixed test, since the subject is not theirs. */
export interface ReportWording {
  readonly opening: string;
  readonly why: readonly string[];
  readonly notes: (input: unknown) => string[];
  /** What its path begins with. */
  readonly pathPrefix: string;
}

/** What the user gave to `explore` or `forAll…`. */
export interface ScenarioDefinition {
  readonly owner: string;
  readonly mode: Mode;
  readonly inputs: fc.Arbitrary<unknown>;
  readonly subject: Subject;
  readonly options: RunOptions;
  readonly explores: boolean;
  /** Set for a check that is one of several, as a law's is. It is spared the probes, and its long watches are shorter. */
  readonly isQuick?: boolean;
  /** For inputs that usually end the subject: the same input without that, for some of the pilots. */
  readonly leaveOpen?: (input: unknown) => unknown;
  readonly wording?: ReportWording;
}

/** The settings of a case, with the options that were chosen for it wherever the user gave none. */
export function settingsOf({ owner, mode, options, explores }: ScenarioDefinition, chosen?: RunOptions): Settings {
  const given = resolveSettings(owner, mode, options).given;
  refuseStatedOrder(owner, given.inputOrder);
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const defaults = { ...(explores && EXPLORING), ...chosen };
  // A seed alone leaves the date as it is.
  if (isObject(given.virtualGlobals) && isObject(defaults.virtualGlobals))
    defined.virtualGlobals = { now: defaults.virtualGlobals.now, ...given.virtualGlobals };
  return resolveSettings(owner, mode, { ...defaults, ...defined });
}

/** Makes the cases of a scenario, for the length of one check. */
export class CaseFactory {
  readonly definition: ScenarioDefinition;
  readonly cases: CaseArbitrary;
  readonly chooser: CaseChooser | undefined;
  readonly settings: Settings;
  /** Whether cases differ in which of a timer and an input goes first. */
  readonly choosesTies: boolean;
  private timersFirst: Settings | undefined = undefined;

  constructor(
    definition: ScenarioDefinition,
    judge: Judge,
    /** Whether fast-check will print inputs, and so needs them as arrays. */
    dense: boolean,
    allow: readonly string[] = [],
  ) {
    // A delay that is allowed to overflow does not fail its case either.
    if (allow.includes('long-delay'))
      definition = { ...definition, options: { ...definition.options, longDelays: 'warn' } };
    this.definition = definition;
    this.settings = settingsOf(definition);
    this.choosesTies = definition.explores && definition.options.ties === undefined;
    this.chooser = definition.explores
      ? new CaseChooser(judge, this.settings.tickMs, this.choosesTies, dense, definition.mode.emitsBatches)
      : undefined;
    const isLearning = (): boolean => this.chooser?.learning === true;
    this.cases = new CaseArbitrary(
      definition.inputs,
      this.settingsWith.bind(this),
      this.chooser?.choose.bind(this.chooser),
      isLearning,
    );
  }

  /** The settings of a case in which timers go first, or else the usual ones. */
  settingsWith(timersFirst: boolean): Settings {
    if (!timersFirst) return this.settings;
    const { check } = this.settings;
    return (this.timersFirst ??= Object.assign(settingsOf(this.definition, { ties: 'timers-first' }), { check }));
  }

  /** The case of an input that was not generated: an example, or a kept one with the options that it had. */
  caseOf(input: unknown, chosen?: RunOptions): Case {
    const { watchFor, inputOrder, ...options } = chosen ?? {};
    const usual = chosen ? settingsOf(this.definition, options) : this.settings;
    // A kept order counts only for as long as the test says that it can happen.
    const settings = usual.inputOrder === 'any' && isObject(inputOrder) ? { ...usual, inputOrder } : usual;
    return { input, settings, length: keptLength(watchFor, settings.tickMs), seed: seedIn(options) ?? 0 };
  }

  /** The options of a case that the user did not give, and that a kept copy of it needs. */
  chosenFor(trace: Trace): RunOptions | undefined {
    const all = Object.entries({ ...trace.settings.given, watchFor: watchForOf(trace) });
    const chosen = all.filter(
      ([name, value]) => value !== undefined && this.definition.options[name as keyof RunOptions] === undefined,
    );
    if (trace.seed !== undefined)
      chosen.push(['virtualGlobals', optionsWithSeed(trace.settings, trace.seed).virtualGlobals]);
    if (trace.order) chosen.push(['inputOrder', trace.order.stated]);
    return chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
  }
}
