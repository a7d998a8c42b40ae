import type * as fc from 'fast-check';
import type { Draft, Planner, Spec } from './draft.js';
import { outermost, type Part } from './part.js';

/**
 * The generators of a case may sit behind `fc.oneof` or the user's `.map`. All that reaches them there is the
 * source of randomness, so it carries this.
 */
export interface Carried {
  readonly planner?: Planner;
  readonly recording?: Recorder;
}

/** How a recorder wants a draft drawn, if not as usual. */
export interface DraftRequest {
  readonly spec?: Spec;
  readonly part?: Part;
  /** As few steps as allowed, and as short. A replay asks no planner, since planning changes it. */
  readonly isLeast?: boolean;
}

/** Draws a generator's draft. */
export type Draw = (random: fc.Random, request?: DraftRequest) => Draft;

/** Records the drafts of a case, or of one part of a `mergeMap` in it. */
export interface Recorder {
  /** The recording of the whole case. */
  readonly whole: DraftRecording;
  /** The next draft: a fresh one, or on a replay the edited one. */
  take(spec: Spec, draw: Draw): Draft;
  /** The place of the next `mergeMap`. */
  nextMerge(): MergePlace;
}

/** Where a `mergeMap` is. */
export interface MergePlace {
  readonly part: Part;
  /** Its path in the recording that is replayed. */
  readonly formerPath: string;
  /** Whether it was built for another value than it was there, so that it may draw other drafts. */
  readonly isChanged: boolean;
}

// A registered symbol, so that each build of the package can use the other's generators.
const CARRIED = Symbol.for('rxjs-ltl.carried');
/** How far the generators' own randomness runs ahead of the rest's, so that the two are not in step. */
const HEAD_START = 24;

function cloneCarrying(this: fc.Random): fc.Random {
  return carrying((Object.getPrototypeOf(this) as fc.Random).clone.call(this), carriedBy(this)!);
}

/** Makes a source of randomness, and its clones, carry something. */
export function carrying(random: fc.Random, carried: Carried): fc.Random {
  const carrier = random as fc.Random & { [CARRIED]: Carried };
  carrier[CARRIED] = carried;
  carrier.clone = cloneCarrying;
  return carrier;
}

/** What a source of randomness carries. */
export function carriedBy(random: fc.Random): Carried | undefined {
  return (random as { [CARRIED]?: Carried })[CARRIED];
}

/** Thrown when edited drafts no longer fit the generators that ask for them. */
export class DraftMismatch extends Error {}

/** What a replay goes by. It has no link to the earlier recording, which would keep all before that one alive. */
interface Replay {
  /** The edited drafts of each part by its path, and the others under `undefined`. */
  readonly edited: ReadonlyMap<string | undefined, readonly Draft[]>;
  readonly original: ReadonlySet<Draft>;
  readonly merges: ReadonlyMap<string, unknown>;
  readonly mergeCount: number;
}

function byPath(drafts: readonly Draft[]): Replay['edited'] {
  const groups = new Map<string | undefined, Draft[]>();
  for (const draft of drafts) {
    const path = draft.part?.path;
    if (!groups.has(path)) groups.set(path, []);
    groups.get(path)!.push(draft);
  }
  return groups;
}

/**
 * The drafts of one case, in the order in which its generators drew them. They draw from randomness of their own,
 * so the same case can be generated again with edited drafts, and all else comes out the same.
 */
export class DraftRecording implements Recorder {
  readonly drafts: Draft[] = [];
  /** What each `mergeMap` noted for a replay, by its path. */
  readonly merges = new Map<string, unknown>();
  readonly replay: Replay | undefined;
  /** Whether the case has been generated. What a shrinking `chain` draws after that is not recorded. */
  closed = false;
  /** Whether every edit of these drafts has just been tried, so that their generators need not offer them again. */
  exhausted = false;
  private own: fc.Random | undefined = undefined;
  private pastAnEdit = false;
  private taken = 0;
  private mergeCount = 0;

  constructor(
    private readonly start: fc.Random,
    readonly planner: Planner | undefined,
    earlier?: { readonly recording: DraftRecording; readonly edited: readonly Draft[] },
  ) {
    this.replay = earlier && {
      edited: byPath(earlier.edited),
      original: new Set(earlier.recording.drafts),
      merges: earlier.recording.merges,
      mergeCount: earlier.recording.mergeCount,
    };
  }

  get whole(): DraftRecording {
    return this;
  }

  /** Whether a replay has used all its drafts, but for those of inner streams that are gone. */
  get isComplete(): boolean {
    const { replay } = this;
    return this.taken === (replay?.edited.get(undefined)?.length ?? 0) && this.mergeCount === replay?.mergeCount;
  }

  take(spec: Spec, draw: Draw): Draft {
    const draft = this.replay ? this.replayed(spec) : draw(this.ownRandom());
    this.drafts.push(draft);
    return draft;
  }

  nextMerge(): MergePlace {
    const path = String(this.mergeCount++);
    return { part: outermost(path), formerPath: path, isChanged: false };
  }

  /** The edited draft at a position of a part, or of the rest of the case. */
  editedAt(path: string | undefined, position: number): Draft | undefined {
    const draft = this.replay?.edited.get(path)?.[position];
    if (draft) this.pastAnEdit ||= !this.replay.original.has(draft);
    return draft;
  }

  /** Gives up the replay. It is a method, so that the error is of the build that catches it. */
  refuse(): never {
    throw new DraftMismatch();
  }

  private replayed(spec: Spec): Draft {
    const { pastAnEdit } = this;
    const draft = this.editedAt(undefined, this.taken++);
    // A generator that `chain` has built anew may depend on what was edited.
    return draft === undefined || (draft.spec !== spec && pastAnEdit) ? this.refuse() : draft;
  }

  private ownRandom(): fc.Random {
    if (this.own) return this.own;
    this.own = carrying(this.start.clone(), { planner: this.planner });
    for (let draws = 0; draws < HEAD_START; draws++) this.own.nextInt(0, 1);
    return this.own;
  }
}
