import * as fc from 'fast-check';
import { drawSeed, seededRandom } from '../random/seeded-random.js';
import { asShrinks } from './as-shrinks.js';
import { carriedBy, type DraftRecording } from './draft-recording.js';
import { record, redraw } from './redraw.js';
import { simplerDrafts } from './shrinking.js';

interface Context<T> {
  readonly input: fc.Value<T>;
  /** Set for as long as the value's own recording can be replayed: until it shrinks in another way. */
  readonly own?: {
    readonly start: fc.Random;
    readonly bias: number | undefined;
    readonly recording: DraftRecording;
    readonly strategy: number;
  };
}

const valueOf = <T>(context: Context<T>): fc.Value<T> => new fc.Value(context.input.value_, context);

/** A generator that always has a recording. Outside a case it makes one, and shrinks its drafts together as a case does. */
export class RecordedArbitrary<T> extends fc.Arbitrary<T> {
  constructor(private readonly arbitrary: fc.Arbitrary<T>) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<T> {
    const carried = carriedBy(random);
    if (carried?.recording?.whole.closed === false) return valueOf({ input: this.arbitrary.generate(random, bias) });
    const start = seededRandom(drawSeed(random));
    const { recording, input } = record(this.arbitrary, start, bias, carried?.planner);
    return valueOf({ input, own: { start, bias, recording, strategy: 0 } });
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(_value: T, context: unknown): ReturnType<fc.Arbitrary<T>['shrink']> {
    return asShrinks(this.shrinks(context as Context<T>));
  }

  private *shrinks({ input, own }: Context<T>): Generator<fc.Value<T>> {
    if (own) {
      let exhausted = true;
      for (const { drafts, strategy } of simplerDrafts(own.recording.drafts, own.strategy)) {
        const redrawn = redraw(this.arbitrary, own, drafts);
        if (redrawn) yield valueOf({ input: redrawn.input, own: { ...own, recording: redrawn.recording, strategy } });
        else exhausted = false;
      }
      own.recording.exhausted = exhausted;
    }
    for (const shrunk of this.arbitrary.shrink(input.value_, input.context)) {
      // If this shrink is taken, the drafts are worth trying again.
      const exhausted = own?.recording.exhausted ?? false;
      if (own) own.recording.exhausted = false;
      yield valueOf({ input: shrunk });
      if (own) own.recording.exhausted = exhausted;
    }
  }
}
