import type { Origin } from '../../drafts/origin.js';
import { isLeading } from '../../drafts/part.js';
import { PILOTS, type CaseChooser } from '../../explore/case-chooser.js';
import { seededRandom } from '../../random/seeded-random.js';
import { withFields } from '../../values/with-fields.js';
import type { CaseFactory } from '../case-factory.js';
import { sourceOf, type Cases, type CaseSource } from './source.js';

function fewestEventsIn({ recording }: Origin): number {
  const counts = recording.drafts
    .filter(draft => draft.spec.role === 'events' && isLeading(draft))
    .map(({ steps }) => steps.length);
  return Math.min(Number.MAX_SAFE_INTEGER, ...counts);
}

/** `origins` collects those of the pilots that ran. */
function* pilots(factory: CaseFactory, chooser: CaseChooser, seed: number, origins: Origin[]): Cases {
  const { leaveOpen } = factory.definition;
  for (let index = 0; index < PILOTS; index++) {
    const drawn = factory.cases.generate(seededRandom(seed, index), undefined).value;
    // If all pilots ended, a periodic timer might go unnoticed, and cases would get pauses with millions of periods.
    const outcome = yield leaveOpen && index % 2 === 0 ? { ...drawn, input: leaveOpen(drawn.input) } : drawn;
    if (outcome === undefined) continue;
    chooser.learn(outcome.trace);
    origins.push(drawn.origin!);
  }
  chooser.endPilots();
}

/** They are built from the values of the fullest pilot. */
function* probes(factory: CaseFactory, chooser: CaseChooser, origins: Origin[]): Cases {
  const [fullest] = origins.sort((a, b) => fewestEventsIn(b) - fewestEventsIn(a));
  if (fullest === undefined) return;
  const wanted = chooser.probes(fullest.recording.drafts, fullest.planner!.longestGap);
  for (let probe = wanted.next(); !probe.done;) {
    const { drafts, length, reader } = probe.value;
    const tried = factory.cases.redrawn(fullest, drafts, length);
    reader.input = tried?.input;
    const outcome = tried && (yield withFields(tried, { reader }));
    if (outcome) reader.catchUp(outcome.trace.word);
    probe = wanted.next(outcome?.trace);
  }
}

/** The sources that `explore` learns from, in their order: ten pilots, and then the probes. */
export function learningSources(factory: CaseFactory, seed: number): CaseSource[] {
  const { chooser, definition } = factory;
  if (chooser === undefined) return [];
  const origins: Origin[] = [];
  const ofPilots = sourceOf('learn', pilots(factory, chooser, seed, origins));
  return definition.isQuick ? [ofPilots] : [ofPilots, sourceOf('learn', probes(factory, chooser, origins))];
}
