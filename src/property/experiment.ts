import type * as fc from 'fast-check';
import { seededRandom } from '../generators/seeded-random.js';
import type { Node } from '../logic/syntax/formula.js';
import type { CasePlan } from '../run/case.js';
import { resolveSettings, type Mode, type RunOptions, type Settings } from '../run/options.js';
import type { Subject } from '../run/wiring.js';
import { CaseArbitrary, type Origin } from './case-arbitrary.js';
import { EXPLORING, Explorer, PILOTS } from './explorer.js';

/** How a check that is run on the user's behalf words a counterexample. It has no fixed test, since the subject is not theirs. */
export interface Framing {
  readonly opening: string;
  readonly why: readonly string[];
  readonly notes: (input: unknown) => string[];
  /** What its path begins with. */
  readonly pathPrefix: string;
}

/** What the user gave to `explore` or `forAll…`. */
export interface Setup {
  readonly owner: string;
  readonly mode: Mode;
  readonly inputs: fc.Arbitrary<unknown>;
  readonly subject: Subject;
  readonly options: RunOptions;
  readonly explores: boolean;
  readonly framing?: Framing;
}

/** How to run a case, and how it came about if `explore` chose it. */
export interface Plan extends CasePlan {
  readonly origin?: Origin;
}

/** The settings of a case, with the options that were chosen for it wherever the user gave none. */
export function settingsOf({ owner, mode, options, explores }: Setup, chosen?: RunOptions): Settings {
  const given = resolveSettings(owner, mode, options).given;
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return resolveSettings(owner, mode, { ...(explores && EXPLORING), ...chosen, ...defined });
}

/** A scenario and a formula, for the length of one check. */
export class Experiment {
  readonly setup: Setup;
  readonly cases: CaseArbitrary;
  readonly explorer: Explorer | undefined;
  readonly settings: Settings;
  private timersFirst: Settings | undefined = undefined;

  constructor(
    setup: Setup,
    readonly formula: Node,
    /** Who gets to see generated values: nobody, the user's code now and then, or fast-check for its report. */
    audience: 'none' | 'options' | 'fast-check',
    allow: readonly string[] = [],
  ) {
    // A delay that is allowed to overflow does not fail its case either.
    if (allow.includes('long-delay')) setup = { ...setup, options: { ...setup.options, longDelays: 'warn' } };
    this.setup = setup;
    this.settings = settingsOf(setup);
    const choosesTies = setup.options.ties === undefined;
    this.explorer = setup.explores
      ? new Explorer(formula, this.settings.tickMs, choosesTies, audience === 'fast-check')
      : undefined;
    this.cases = new CaseArbitrary(setup.inputs, audience !== 'none', this.explorer?.choose);
  }

  /** How to run an input. A kept one brings the options that it had. */
  planFor(input: unknown, kept?: RunOptions): Plan {
    const { setup, formula } = this;
    const origin = kept ? undefined : this.cases.originOf(input);
    const settings = kept
      ? settingsOf(setup, kept)
      : origin?.timersFirst
        ? (this.timersFirst ??= settingsOf(setup, { ties: 'timers-first' }))
        : this.settings;
    return { input, subject: setup.subject, settings, formula, brief: origin?.brief, origin };
  }

  /** The cases that `explore` learns from. Each is drawn once the one before has been learnt from. */
  *pilots(seed: number): Generator<CasePlan> {
    for (let index = 0; this.explorer && index < PILOTS; index++)
      yield { ...this.planFor(this.cases.generate(seededRandom(seed, index), undefined).value), formula: undefined };
    this.explorer?.graduate();
  }

  /** The options of a case that the user did not give, and that a kept copy of it needs. */
  chosenFor({ given }: Settings): RunOptions | undefined {
    const chosen = Object.entries(given).filter(([name]) => this.setup.options[name as keyof RunOptions] === undefined);
    return chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
  }
}
