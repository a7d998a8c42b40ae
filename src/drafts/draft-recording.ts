import type * as fc from 'fast-check';
import type { Draft, Planner, Spec } from './draft.js';

/**
 * The generators of a case may sit behind `fc.oneof` or the user's `.map`. All that reaches them there is the
 * source of randomness, so it carries this.
 */
export interface Carried {
  readonly planner?: Planner;
  readonly recording?: DraftRecording;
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

/**
 * The drafts of one case, in the order in which its generators drew them. They draw from randomness of their own,
 * so the same case can be generated again with edited drafts, and all else comes out the same.
 */
export class DraftRecording {
  readonly drafts: Draft[] = [];
  /** Whether the case has been generated. What a shrinking `chain` draws after that is not recorded. */
  closed = false;
  /** Whether every edit of these drafts has just been tried, so that their generators need not offer them again. */
  exhausted = false;
  private own: fc.Random | undefined = undefined;
  private pastAnEdit = false;

  constructor(
    private readonly start: fc.Random,
    private readonly planner: Planner | undefined,
    private readonly replay?: { readonly edited: readonly Draft[]; readonly original: readonly Draft[] },
  ) {}

  /** The next draft: a fresh one, or on a replay the edited one. */
  take(spec: Spec, draw: (random: fc.Random) => Draft): Draft {
    const draft = this.replay ? this.replayed(spec) : draw(this.ownRandom());
    this.drafts.push(draft);
    return draft;
  }

  private replayed(spec: Spec): Draft {
    const { edited, original } = this.replay!;
    const draft = edited[this.drafts.length] as Draft | undefined;
    // A generator that `chain` has built anew may depend on what was edited.
    if (draft === undefined || (draft.spec !== spec && this.pastAnEdit)) throw new DraftMismatch();
    this.pastAnEdit ||= draft !== original[this.drafts.length];
    return draft;
  }

  private ownRandom(): fc.Random {
    if (this.own) return this.own;
    this.own = carrying(this.start.clone(), { planner: this.planner });
    for (let draws = 0; draws < HEAD_START; draws++) this.own.nextInt(0, 1);
    return this.own;
  }
}
