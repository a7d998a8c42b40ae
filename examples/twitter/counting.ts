import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import {
  always,
  and,
  batchGen,
  bind,
  consume,
  containsRecord,
  eventually,
  everyRecord,
  forAllDStream,
  named,
  next,
  streamGen,
  until,
} from 'rxjs-ltl';
import type { Batch, Formula, Letter } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from '../example';
import { countHashtags, type Count } from './operations';
import { hashtag, hashtagsOf, tweetWith, type Tweet } from './tweets';

type Counter = ds.DStreamOperator<Tweet, Count>;
type CountLetter = Letter<Batch<Tweet>, Batch<Count>>;

const anyTweets = batchGen.ofNtoM(5, 10, tweetWith(hashtag));
const neverSubtract = (total: number): number => total;
const countOf = (l: { output: Batch<Count> }, tag: string): number =>
  l.output.find(([other]) => other === tag)?.[1] ?? 0;
const counted = (tag: string, count: number): Formula<CountLetter> =>
  named(
    `${tag} counts ${count}`,
    containsRecord(l => l.output, [tag, count]),
  );

/** Example 12: counts rise, hold and fall as #spark gives way to #scala. The faulty subject's counts never fall. */
export const countHashtagsOk: Example<Counter> = {
  right: countHashtags(3),
  faulty: countHashtags(3, neverSubtract),
  check: (subject, options) =>
    forAllDStream(
      streamGen.concat(
        batchGen.always(batchGen.ofN(2, tweetWith(fc.constant('#spark'))), 12),
        batchGen.always(batchGen.ofN(1, tweetWith(fc.constant('#scala'))), 6),
      ),
      subject,
    ).check(
      and(
        eventually(always(counted('#spark', 6), 10), 4),
        eventually(counted('#scala', 3), 16),
        eventually(
          until(
            counted('#spark', 6),
            and(counted('#spark', 4), next(counted('#spark', 2)), next(counted('#spark', 0), 2)),
            10,
          ),
          4,
        ),
      ),
      options,
    ),
};

/** Example 13: a hashtag is counted in the batch in which it occurs. The faulty subject drops counts of 1. */
export const hashtagsAreAlwaysCounted: Example<Counter> = {
  right: countHashtags(3),
  faulty: pipe(
    countHashtags(3),
    ds.filter(([, count]) => count > 1),
  ),
  check: (subject, options) =>
    forAllDStream(batchGen.always(anyTweets, 18), subject).check(
      always(
        everyRecord(
          l => hashtagsOf(l.input),
          tag => named(`${tag} is counted`, l => countOf(l, tag) > 0),
        ),
        18,
      ),
      options,
    ),
};

// A hashtag that keeps recurring never returns to zero, so each batch gets hashtags of its own.
const tweetsWithOwnTags = batchGen
  .always(batchGen.ofNtoM(5, 10, tweetWith(fc.constantFrom('#a', '#b', '#c', '#d', '#e', '#f'))), 16)
  .map(batches =>
    batches.map((tweets, tick) => tweets.map(({ text }) => ({ text: text.replace(/(?<=^| )#\w/, `$&${tick}`) }))),
  );

/** Example 16: the counts of each batch's hashtags return to zero. The faulty subject's counts never fall. */
export const alwaysEventuallyZeroCount: Example<Counter> = {
  right: countHashtags(4),
  faulty: countHashtags(4, neverSubtract),
  check: (subject, options) =>
    forAllDStream(streamGen.concat(tweetsWithOwnTags, batchGen.always(batchGen.empty(), 8)), subject).check(
      always(
        consume(({ input }) => {
          const tags = hashtagsOf(input);
          return eventually(
            named('their counts are zero', l => tags.every(tag => countOf(l, tag) === 0)),
            12,
          );
        }),
        16,
      ),
      options,
    ),
};

// One number feeds the generator and, as a second input, the formula.
const repeatedTweets = fc
  .tuple(fc.integer({ min: 1, max: 5 }), batchGen.always(anyTweets, 30))
  .map(([times, batches]) => ({
    times: [[times]],
    tweets: Array.from({ length: batches.length + times - 1 }, (_, tick) =>
      batches.slice(Math.max(0, tick - times + 1), tick + 1).flat(),
    ),
  }));

/**
 * Example 18: a stream that is repeated n times, each a tick later, brings its first hashtags to a count of n
 * after n ticks. The faulty subject's window is too short.
 */
export const forallNumRepetitionsLaterCountNumRepetitions: Example<Counter> = {
  right: countHashtags(5),
  faulty: countHashtags(2),
  check: (subject, options) =>
    forAllDStream(repeatedTweets, ({ tweets }) => subject(tweets)).check(
      bind(
        ({
          input: {
            times: [n],
            tweets,
          },
        }) =>
          next(
            named(`each first hashtag counts ${n} or more`, l => hashtagsOf(tweets).every(tag => countOf(l, tag) >= n)),
            n - 1,
          ),
      ),
      // Only the formula reads `times`.
      { allow: ['unsubscribed-input'], ...options },
    ),
};
