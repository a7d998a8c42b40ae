// Model-written faults in the paper's subjects, at lengths that its own generators never reach. No generator has options.
import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { exploreDStream, rules, streamGen } from 'rxjs-ltl';
import type { Batch, CheckResult, Formula, Letter, StreamArbitrary, forAllDStream } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example, Options } from './example';
import { countHashtags, getHashtags, getTopHashtag, type Count } from './twitter/operations';
import { hashtagsOf, tweetWith, type Tweet } from './twitter/tweets';

/** An example that `forAllDStream` can run too, to compare the two. */
export interface PlantedFault<Subject> extends Example<Subject> {
  /** The records of the smallest input that refutes the faulty subject. */
  readonly least: number;
  check(subject: Subject, options?: Options, search?: typeof forAllDStream): Promise<CheckResult<unknown>>;
}

function planted<I, O>(
  input: StreamArbitrary<I>,
  formula: Formula<Letter<Batch<I>, Batch<O>>>,
  [right, faulty]: readonly ds.DStreamOperator<I, O>[],
  least = 1,
): PlantedFault<ds.DStreamOperator<I, O>> {
  return {
    right,
    faulty,
    least,
    check: (subject, options, search) =>
      (search ? search(input, subject) : exploreDStream(input, subject)).check(formula, options),
  };
}

/** After every `slide` batches the output is right for the records of the last `length`, and in between there is none. */
function overWindow<I, O>(
  { length, slide = 1 }: ds.Window,
  isRight: (recent: I[], output: Batch<O>) => boolean,
): Formula<Letter<Batch<I>, Batch<O>>> {
  return rules.model(
    () => ({ batches: 0, held: [] as { batch: number; record: I }[] }),
    (state, { input, output }) => {
      const batch = ++state.batches;
      const arrived = input.map(record => ({ batch, record }));
      state.held = [...state.held, ...arrived].filter(each => each.batch > batch - length);
      const recent = state.held.map(({ record }) => record);
      return batch % slide === 0 ? isRight(recent, output) : output.length === 0;
    },
  );
}

type Activity = readonly [id: number, honest: boolean];

const activity = streamGen.events(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.boolean()));
const cheats = ds.filter(([, honest]: Activity) => !honest);
const banForEver: ds.DStreamOperator<Activity, number> = pipe(
  cheats,
  ds.updateStateByKey(() => true),
  ds.keys(),
);
const staysBanned = rules.model(
  () => new Set<number>(),
  (banned, { input, output }: Letter<Batch<Activity>, Batch<number>>) => {
    for (const [id, honest] of input) if (!honest) banned.add(id);
    return output.length === banned.size && output.every(id => banned.has(id));
  },
);

/** Example 1: a ban expires after an hour. */
export const banTimesOut = planted(activity, staysBanned, [
  banForEver,
  pipe(
    cheats,
    ds.stateSnapshots((_id, _honest, state) => state.update(true), { timeout: 3600 }),
    ds.keys(),
  ),
]);

/** Example 1: a ban is dropped by a count of idle batches, of which the engine knows nothing. */
export const banAgesOut = planted(activity, staysBanned, [
  banForEver,
  pipe(
    cheats,
    ds.updateStateByKey((news, idle: number = 0) => (news.length > 0 ? 0 : idle < 900 ? idle + 1 : undefined)),
    ds.keys(),
  ),
]);

const TAGS = ['#scala', '#spark'];
const tweets = streamGen.events(tweetWith(fc.constantFrom(...TAGS)));
const occurrences = (tag: string, recent: readonly Tweet[]): number =>
  recent.filter(({ text }) => text.includes(tag)).length;
const countsOver = (window: ds.Window): Formula<Letter<Batch<Tweet>, Batch<Count>>> =>
  overWindow(window, (recent, counts) =>
    TAGS.every(tag => (counts.find(([other]) => other === tag)?.[1] ?? 0) === occurrences(tag, recent)),
  );

/** Example 12: the window is one batch too short. */
export const countWindowTooShort = planted(tweets, countsOver({ length: 60 }), [countHashtags(60), countHashtags(59)]);

/** Example 16: counts return to zero one batch late. */
export const countWindowTooLong = planted(tweets, countsOver({ length: 300 }), [
  countHashtags(300),
  countHashtags(301),
]);

const countEveryTen = (length: number): ds.DStreamOperator<Tweet, Count> =>
  pipe(getHashtags, ds.window({ length: 10, slide: 10 }), ds.countByValueAndWindow({ length }));

/** Example 12 in two stages: the second window, which counts slides of the first, is one too short. */
export const windowAfterSlideTooShort = planted(tweets, countsOver({ length: 120, slide: 10 }), [
  countEveryTen(12),
  countEveryTen(11),
]);

/** Example 14: the top hashtag is that of a window which is one batch too short. */
export const topOfShortWindow = planted(
  tweets,
  overWindow({ length: 60 }, (recent, [top]: Batch<string>) =>
    TAGS.every(tag => occurrences(tag, recent) <= occurrences(top, recent)),
  ),
  [getTopHashtag(60), getTopHashtag(59)],
  2,
);

const inPeriods = (delay: number): ds.DStreamOperator<{ time: number; value: Tweet }, string> =>
  pipe(
    ds.eventWindow(({ time }) => time, { length: 60, delay }),
    ds.flatMap(({ records }) => hashtagsOf(records.map(({ value }) => value))),
  );

/** Example 13 on a network with delays of up to 10 ticks: the watermark waits one tick less than it has to. */
export const watermarkTooEarly = planted<{ time: number; value: Tweet }, string>(
  streamGen.unreliable(streamGen.stamped(streamGen.thenComplete(tweets)), { maxDelay: 10 }),
  rules.eachAnswered(
    l => hashtagsOf(l.input.map(({ value }) => value)),
    l => l.output,
  ),
  [inPeriods(9), inPeriods(8)],
  2,
);
