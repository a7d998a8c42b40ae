import type * as fc from 'fast-check';
import { seededRandom } from '../random/seeded-random.js';
import { carrying, type DraftRecording, type Draw, type MergePlace, type Recorder } from './draft-recording.js';
import type { Draft, Spec } from './draft.js';
import { withOwnBudget } from './part.js';
import { refittable, refitted } from './refit.js';

/** A filter that refuses the least draft would ask for it for ever. */
const MOST_NEW_DRAFTS = 100;
/** Further draws of a part do not keep to its share of the events, since a filter may want more than that. */
const MOST_SHARED_DRAWS = 10;

/** Records the drafts of one part of a `mergeMap`. Its randomness depends on no other part. */
export class PartRecorder implements Recorder {
  private taken = 0;
  private mergeCount = 0;
  private own: fc.Random | undefined = undefined;

  constructor(
    readonly whole: DraftRecording,
    private readonly place: MergePlace,
    private readonly seed: number,
  ) {}

  /** Generates the part. */
  generate<T>(arbitrary: fc.Arbitrary<T>, bias: number | undefined): fc.Value<T> {
    const random = carrying(seededRandom(this.seed), { planner: this.whole.planner, recording: this });
    return arbitrary.generate(random, bias);
  }

  take(spec: Spec, draw: Draw): Draft {
    const { whole, place } = this;
    const { part } = place;
    const drawn = whole.replay ? this.replayed(spec, draw) : this.drawn(spec, draw);
    const draft = { ...drawn, part };
    whole.drafts.push(draft);
    return draft;
  }

  nextMerge(): MergePlace {
    const { part, formerPath, isChanged } = this.place;
    const suffix = `/${this.mergeCount++}`;
    const path = part.path + suffix;
    const own = this.mergeCount > MOST_SHARED_DRAWS ? withOwnBudget({ ...part, path }) : { ...part, path };
    return { part: own, formerPath: formerPath + suffix, isChanged };
  }

  private drawn(spec: Spec, draw: Draw): Draft {
    const { part } = this.place;
    const position = this.taken++;
    const planned = position < MOST_SHARED_DRAWS ? part : withOwnBudget({ ...part, path: `${part.path}#${position}` });
    return draw(this.ownRandom(), { spec: refittable(spec), part: planned });
  }

  private replayed(spec: Spec, draw: Draw): Draft {
    const { whole, place } = this;
    const edited = whole.editedAt(place.formerPath, this.taken++);
    if (edited?.spec.source === spec) return edited;
    // A filter that has refused an edit asks for another draft, which would be no simpler.
    if (edited === undefined && (!place.isChanged || this.taken > MOST_NEW_DRAFTS)) whole.refuse();
    const least = draw(this.ownRandom(), { spec: refittable(spec), isLeast: true });
    return edited ? refitted(edited, least, whole.planner !== undefined) : least;
  }

  private ownRandom(): fc.Random {
    return (this.own ??= carrying(seededRandom(this.seed, 1), { planner: this.whole.planner }));
  }
}
