import type { Origin } from '../case-arbitrary.js';
import { seededRandom } from '../../random/seeded-random.js';
import type { Trace } from '../../run/trace.js';
import { PILOTS, type CaseChooser } from '../../explore/case-chooser.js';
import type { Plan, PlanMaker } from '../../explore/plan.js';

/** What a scenario that is not the user's own can say about its exploring. */
export interface PilotOptions {
  /** Set for a check that is one of several, as a law's is. It is spared the probes, and its long watches are shorter. */
  readonly isQuick?: boolean;
  /** For inputs that usually end the subject: the same input without that. */
  readonly leaveOpen?: (input: unknown) => unknown;
}

function fewestEventsIn({ recording }: Origin): number {
  const counts = recording.drafts.filter(({ spec }) => spec.role === 'events').map(({ steps }) => steps.length);
  return Math.min(Number.MAX_SAFE_INTEGER, ...counts);
}

/** The cases that `explore` learns from: ten pilots, and then the probes. They are run without the formula. */
export function* pilotCases(
  chooser: CaseChooser,
  maker: PlanMaker,
  { isQuick, leaveOpen }: PilotOptions,
  seed: number,
): Generator<Plan, void, Trace | undefined> {
  const origins: Origin[] = [];
  for (let index = 0; index < PILOTS; index++) {
    const plan = maker.planFor(maker.cases.generate(seededRandom(seed, index), undefined).value);
    // If all pilots ended, a periodic timer might go unnoticed, and cases would get pauses with millions of periods.
    const input = leaveOpen && index % 2 === 0 ? leaveOpen(plan.input) : plan.input;
    const trace = yield { ...plan, input, formula: undefined };
    if (trace) chooser.learn(trace);
    if (trace && plan.origin) origins.push(plan.origin);
  }
  chooser.endPilots();
  const [fullest] = origins.sort((a, b) => fewestEventsIn(b) - fewestEventsIn(a));
  if (fullest === undefined || isQuick) return;
  const probes = chooser.probes(fullest.recording.drafts, fullest.planner!.longestGap);
  for (let probe = probes.next(); !probe.done;) {
    const plan = maker.planFrom(fullest, probe.value.drafts);
    probe = probes.next(plan && (yield { ...plan, watch: probe.value.watch, formula: undefined }));
  }
}
