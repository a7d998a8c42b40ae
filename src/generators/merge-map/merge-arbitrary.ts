import * as fc from 'fast-check';
import { asShrinks } from '../../drafts/as-shrinks.js';
import { DraftRecording, carriedBy, type MergePlace } from '../../drafts/draft-recording.js';
import { eventIdentities } from '../../drafts/event-identities.js';
import { PartRecorder } from '../../drafts/part-recorder.js';
import { innerPart, innerPath, outerPart } from '../../drafts/part.js';
import { unlessMismatched } from '../../drafts/redraw.js';
import { timedRecords, type Sparse } from '../../prefix/sparse.js';
import { drawSeed, mix, seededRandom } from '../../random/seeded-random.js';
import { equal } from '../../values/equality.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { checkBare, overlay, silence, type Placed } from '../prefixes.js';
import { sparseOf, type SparseArbitrary } from '../sparse-arbitraries.js';
import { OWNER, checkDepth, checkProjected, checkRoom, innerSizeOf } from './limits.js';
import { matchings, type Matching, type Outer } from './matching.js';

/** The outer stream gets the events of the whole to one of these powers: from a few long streams to many short ones. */
const OUTER_POWERS = [0.3, 0.5, 0.5, 0.7, 1];

/** From this many inner streams on, their average size is taken to be that of the rest. */
const SAMPLE_STREAMS = 10;

/** An inner stream before it is drawn. */
interface Start<T, U> {
  readonly id: number;
  readonly tick: number;
  readonly value: T;
  readonly seed: number;
  readonly generator: SparseArbitrary<U>;
  readonly size: number;
  /** The id under which a replay finds its drafts. */
  readonly formerId: number | undefined;
  /** Whether it is new, or for another value or id than before. */
  readonly isChanged: boolean;
}

interface Inner<T, U> extends Start<T, U> {
  readonly drawn: fc.Value<Sparse<U>>;
  readonly recording: DraftRecording;
}

/** What a replay needs to know. */
interface Noted<T, U> {
  readonly project: unknown;
  readonly outer: Outer;
  readonly starts: readonly Start<T, U>[];
}

/** What stays the same while a value shrinks. */
interface Setting {
  readonly place: MergePlace;
  readonly seed: number;
  readonly bias: number | undefined;
  readonly recording: DraftRecording;
}

interface Merged<T, U> {
  readonly setting: Setting;
  readonly outer: fc.Value<Sparse<T>>;
  readonly inners: readonly Inner<T, U>[];
  /** Where shrinking goes on from: the index of an inner stream, or -1 for the outer one. */
  readonly lastShrunk: number;
}

function valueOf<T, U>(merged: Merged<T, U>): fc.Value<Sparse<U>> {
  const { outer, inners } = merged;
  const build = (): Sparse<U> => {
    const placed = inners.map(({ tick, drawn }): Placed<U> => [tick, drawn.value]);
    const prefix = overlay(OWNER, [...placed, [0, silence(outer.value_.length)]]);
    const hasState = inners.some(({ drawn }) => drawn.hasToBeCloned);
    return hasState ? Object.defineProperty(prefix, fc.cloneMethod, { value: build }) : prefix;
  };
  return new fc.Value(build(), merged);
}

/**
 * The streams of `mergeMap`. It needs a recording, in which each of its parts has drafts of its own. Those shrink
 * by being edited and replayed; `shrink` is for all else, and for edits that a replay refuses.
 */
export class MergeArbitrary<T, U> extends fc.Arbitrary<Sparse<U>> {
  constructor(
    private readonly outer: SparseArbitrary<T>,
    private readonly project: (value: T, id: number) => StreamArbitrary<U>,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Sparse<U>> {
    const recorder = carriedBy(random)!.recording!;
    const { whole: recording } = recorder;
    const place = recorder.nextMerge();
    checkDepth(place.part);
    const setting = { place, seed: drawSeed(random), bias, recording };
    const [outer, events] = this.drawOuter(setting);
    const noted = recording.replay?.merges.get(place.formerPath) as Noted<T, U> | undefined;
    if (recording.replay && !noted && !place.isChanged) recording.refuse();
    const [matching] = noted ? matchings(noted.outer, events) : [[]];
    const starts = this.startsOf(setting, events, matching, noted);
    recording.merges.set(place.part.path, { project: this.project, outer: events, starts } satisfies Noted<T, U>);
    const inners = starts.map(start => this.drawInner(setting, start, starts.length));
    return valueOf({ setting, outer, inners, lastShrunk: -1 });
  }

  canShrinkWithoutContext(_value: unknown): _value is Sparse<U> {
    return false;
  }

  shrink(_value: Sparse<U>, context: unknown): ReturnType<SparseArbitrary<U>['shrink']> {
    return asShrinks(this.shrinks(context as Merged<T, U>));
  }

  private drawOuter({ place, seed, bias, recording }: Setting): [fc.Value<Sparse<T>>, Outer] {
    const part = outerPart(place.part, OUTER_POWERS[(mix(seed) >>> 0) % OUTER_POWERS.length]);
    const formerPath = outerPart({ ...place.part, path: place.formerPath }, 1).path;
    const firstDraft = recording.drafts.length;
    const outer = new PartRecorder(recording, { ...place, part, formerPath }, seed).generate(this.outer, bias);
    const drafts = recording.drafts.slice(firstDraft);
    const records = timedRecords(checkBare(OWNER, outer.value));
    const isReordered = drafts.some(
      ({ spec, steps }) => spec.role === 'delays' && steps.some(({ ticks }) => ticks > 0),
    );
    return [outer, { records, steps: eventIdentities(drafts, part.path), isReordered }];
  }

  /** All generators are built before any draws, so that too much is refused at once. */
  private startsOf(
    { place, seed }: Setting,
    { records }: Outer,
    matching: Matching,
    before: Pick<Noted<T, U>, 'project' | 'starts'> | undefined,
  ): Start<T, U>[] {
    const seeds = seededRandom(seed, 2);
    const count = place.part.copies * records.length;
    let id = -1;
    let size = 0;
    return (records as readonly [number, T][]).map(([tick, value], index) => {
      const former = before?.starts[matching[index] ?? -1];
      id = Math.max(id + 1, former?.id ?? 0);
      const hasSameId = former?.id === id;
      const isSame = hasSameId && Object.is(former.value, value) && before!.project === this.project;
      const built = isSame ? former : this.build(value, id);
      size += built.size;
      checkRoom(count, Math.max(size / records.length, index + 1 < SAMPLE_STREAMS ? 0 : size / (index + 1)));
      return {
        id,
        tick,
        value,
        seed: former?.seed ?? drawSeed(seeds),
        generator: built.generator,
        size: built.size,
        formerId: former?.id,
        isChanged: place.isChanged || !hasSameId || !equal(former.value, value),
      };
    });
  }

  private build(value: T, id: number): Pick<Start<T, U>, 'generator' | 'size'> {
    const projected = checkProjected(this.project(value, id));
    return { generator: sparseOf(OWNER, projected), size: innerSizeOf(projected) };
  }

  private drawInner({ place, bias, recording }: Setting, start: Start<T, U>, count: number): Inner<T, U> {
    const { id, tick, seed, generator, formerId = -1, isChanged } = start;
    const part = innerPart(place.part, count, id, tick);
    const formerPath = innerPath({ ...part, path: place.formerPath }, formerId);
    const drawn = new PartRecorder(recording, { part, formerPath, isChanged }, seed).generate(generator, bias);
    return { ...start, drawn, recording };
  }

  /** It starts with the stream that shrank last, and goes round once. */
  private *shrinks(merged: Merged<T, U>): Generator<fc.Value<Sparse<U>>> {
    const { inners, lastShrunk } = merged;
    for (let turn = 0; turn <= inners.length; turn++) {
      const index = ((lastShrunk + 1 + turn) % (inners.length + 1)) - 1;
      for (const simpler of index < 0 ? this.withSimplerOuter(merged) : withSimplerInner(merged, index))
        yield valueOf({ ...simpler, lastShrunk: index });
    }
  }

  private *withSimplerOuter(merged: Merged<T, U>): Generator<Merged<T, U>> {
    const { outer: before, inners: starts } = merged;
    const setting = { ...merged.setting, place: { ...merged.setting.place, isChanged: false } };
    const earlier = { records: starts.map(({ tick, value }) => [tick, value] as const) };
    for (const outer of this.outer.shrink(before.value_, before.context)) {
      const events = { records: timedRecords(checkBare(OWNER, outer.value)) };
      for (const matching of matchings(earlier, events)) {
        const inners = unlessMismatched(() =>
          this.startsOf(setting, events, matching, { project: this.project, starts }).map((start, index) =>
            this.carriedOver(setting, start, starts[matching[index] ?? -1], matching.length),
          ),
        );
        if (inners) yield { ...merged, outer, inners };
      }
    }
  }

  /** The former stream in its new tick; or, if its generator was built anew, one with its drafts. */
  private carriedOver(
    setting: Setting,
    start: Start<T, U>,
    former: Inner<T, U> | undefined,
    count: number,
  ): Inner<T, U> {
    if (start.generator === former?.generator) return { ...former, ...start };
    const { recording: earlier } = former ?? setting;
    const path = innerPath(setting.place.part, start.formerId ?? -1);
    const edited = earlier.drafts.filter(({ part }) => part?.path.startsWith(path));
    const recording = new DraftRecording(seededRandom(start.seed), earlier.planner, { recording: earlier, edited });
    const place = { ...setting.place, formerPath: setting.place.part.path };
    const inner = this.drawInner({ ...setting, place, recording }, start, count);
    recording.closed = true;
    return inner;
  }
}

function* withSimplerInner<T, U>(merged: Merged<T, U>, index: number): Generator<Merged<T, U>> {
  const inner = merged.inners[index];
  for (const drawn of inner.generator.shrink(inner.drawn.value_, inner.drawn.context))
    yield { ...merged, inners: merged.inners.map(each => (each === inner ? { ...inner, drawn } : each)) };
}
