import type * as fc from 'fast-check';
import { EXPLORING, CaseChooser } from '../explore/case-chooser.js';
import { pilotCases, type PilotOptions } from './sources/pilots.js';
import type { Plan, PlanMaker } from '../explore/plan.js';
import { CaseArbitrary, type Origin } from './case-arbitrary.js';
import type { Draft } from '../drafts/draft.js';
import type { Node } from '../logic/syntax/formula.js';
import { optionsWithSeed, resolveSettings, seedIn, type Mode, type RunOptions, type Settings } from '../run/options.js';
import { watchForOf } from '../length/replay-length.js';
import type { Trace } from '../run/trace.js';
import type { Subject } from '../run/wiring.js';
import { isObject } from '../values/kinds.js';

/** How a check that is run on the user's behalf words a counterexample. It has no fixed test, since the subject is not theirs. */
export interface ReportWording {
  readonly opening: string;
  readonly why: readonly string[];
  readonly notes: (input: unknown) => string[];
  /** What its path begins with. */
  readonly pathPrefix: string;
}

/** What the user gave to `explore` or `forAll…`. */
export interface ScenarioDefinition extends PilotOptions {
  readonly owner: string;
  readonly mode: Mode;
  readonly inputs: fc.Arbitrary<unknown>;
  readonly subject: Subject;
  readonly options: RunOptions;
  readonly explores: boolean;
  readonly wording?: ReportWording;
}

/** The settings of a case, with the options that were chosen for it wherever the user gave none. */
export function settingsOf({ owner, mode, options, explores }: ScenarioDefinition, chosen?: RunOptions): Settings {
  const given = resolveSettings(owner, mode, options).given;
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const defaults = { ...(explores && EXPLORING), ...chosen };
  // A seed alone leaves the date as it is.
  if (isObject(given.virtualGlobals) && isObject(defaults.virtualGlobals))
    defined.virtualGlobals = { now: defaults.virtualGlobals.now, ...given.virtualGlobals };
  return resolveSettings(owner, mode, { ...defaults, ...defined });
}

/** A scenario and a formula, for the length of one check. */
export class CaseFactory implements PlanMaker {
  readonly definition: ScenarioDefinition;
  readonly cases: CaseArbitrary;
  readonly chooser: CaseChooser | undefined;
  readonly settings: Settings;
  private timersFirst: Settings | undefined = undefined;

  constructor(
    definition: ScenarioDefinition,
    readonly formula: Node,
    /** Who gets to see generated values: nobody, the user's code now and then, or fast-check for its report. */
    audience: 'none' | 'options' | 'fast-check',
    allow: readonly string[] = [],
  ) {
    // A delay that is allowed to overflow does not fail its case either.
    if (allow.includes('long-delay'))
      definition = { ...definition, options: { ...definition.options, longDelays: 'warn' } };
    this.definition = definition;
    this.settings = settingsOf(definition);
    const choosesTies = definition.options.ties === undefined;
    this.chooser = definition.explores
      ? new CaseChooser(formula, this.settings.tickMs, choosesTies, audience === 'fast-check')
      : undefined;
    this.cases = new CaseArbitrary(definition.inputs, audience !== 'none', this.chooser?.choose);
  }

  /** How to run a generated input, without a long watch. */
  planFor(input: unknown): Plan {
    const { definition, formula } = this;
    const origin = this.cases.originOf(input);
    const settings = origin?.timersFirst
      ? (this.timersFirst ??= settingsOf(definition, { ties: 'timers-first' }))
      : this.settings;
    const watch = origin && { isBrief: origin.brief, reach: origin.reach };
    return {
      input,
      subject: definition.subject,
      settings,
      formula,
      watch,
      origin,
      seed: this.cases.seedOf(input) ?? 0,
    };
  }

  /** How to run a kept input, with the options that it had. Its watch is a least length, since the user did not set it. */
  planForKept(input: unknown, { watchFor, ...options }: RunOptions = {}): Plan {
    const settings = settingsOf(this.definition, options);
    const watch = watchFor && { ticks: Math.ceil(watchFor.ms / settings.tickMs) };
    return {
      input,
      subject: this.definition.subject,
      settings,
      formula: this.formula,
      watch,
      seed: seedIn(options) ?? 0,
    };
  }

  /** How to run a case that is made from edited drafts of another, if its generators go along with them. */
  planFrom(origin: Origin, drafts: readonly Draft[]): Plan | undefined {
    const redrawn = this.cases.inputFrom(origin, drafts);
    return redrawn && this.planFor(redrawn.input);
  }

  /** The cases that `explore` learns from. Each takes its trace, unless it was skipped, before the next is drawn. */
  *pilots(seed: number): Generator<Plan, void, Trace | undefined> {
    if (this.chooser) yield* pilotCases(this.chooser, this, this.definition, seed);
  }

  /** The options of a case that the user did not give, and that a kept copy of it needs. */
  chosenFor(trace: Trace): RunOptions | undefined {
    const all = Object.entries({ ...trace.settings.given, watchFor: watchForOf(trace) });
    const chosen = all.filter(
      ([name, value]) => value !== undefined && this.definition.options[name as keyof RunOptions] === undefined,
    );
    if (trace.seed !== undefined)
      chosen.push(['virtualGlobals', optionsWithSeed(trace.settings, trace.seed).virtualGlobals]);
    return chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
  }
}
