import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import {
  always,
  at,
  batchGen,
  containsRecord,
  eventually,
  everyRecord,
  forAllDStream,
  streamGen,
  until,
} from 'rxjs-ltl';
import type { Batch } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from '../example';
import { countHashtags, getTopHashtag, type Count } from './operations';
import { hashtag, hashtagsOf, tweetWith, type Tweet } from './tweets';

type Ranker = ds.DStreamOperator<Tweet, string>;

const anyTweets = batchGen.ofNtoM(5, 10, tweetWith(hashtag));
const tweetsOf = (count: number, tag: string): fc.Arbitrary<Batch<Tweet>> =>
  batchGen.ofN(count, tweetWith(fc.constant(tag)));
const isRarer = (a: Count, b: Count): boolean => a[1] < b[1];

/** Example 14: #spark is on top until #scala is. The faulty subject picks the rarest hashtag. */
export const sparkTopUntilScalaTop: Example<Ranker> = {
  right: getTopHashtag(1),
  faulty: getTopHashtag(1, isRarer),
  check: (subject, options) =>
    forAllDStream(
      batchGen.until(
        batchGen.union(tweetsOf(5, '#spark'), tweetsOf(2, '#scalacheck')),
        batchGen.union(tweetsOf(7, '#scala'), tweetsOf(2, '#scalacheck')),
        6,
      ),
      subject,
    ).check(
      until(
        at(
          l => l.output,
          top => top.join() === '#spark',
        ),
        at(
          l => l.output,
          top => top.join() === '#scala',
        ),
        6,
      ),
      options,
    ),
};

/** Example 15: there is exactly one top hashtag. The faulty subject emits all that are tied. */
export const alwaysOnlyOneTopHashtag: Example<Ranker> = {
  right: getTopHashtag(2),
  faulty: pipe(
    countHashtags(2),
    ds.transform(counts => counts.filter(count => !counts.some(other => isRarer(count, other)))),
    ds.keys(),
  ),
  check: (subject, options) =>
    forAllDStream(batchGen.always(anyTweets, 5), subject).check(
      always(
        at(
          l => l.output,
          top => top.length === 1,
        ),
        5,
      ),
      options,
    ),
};

const PEAK = 20;
const peak = fc
  .tuple(hashtag, tweetsOf(PEAK, '#_'))
  .map(([tag, tweets]) => tweets.map(({ text }) => ({ text: text.replace('#_', `${tag}_`) })));
const noiseAroundPeak = streamGen.union(batchGen.always(anyTweets, 9), batchGen.next(peak, 4));
const peaksOf = (tweets: Batch<Tweet>): string[] => {
  const tags = hashtagsOf(tweets);
  return [...new Set(tags)].filter(tag => tags.filter(other => other === tag).length >= PEAK);
};

/** Example 17: a hashtag that peaks gets to the top. The faulty subject picks the rarest hashtag. */
export const alwaysPeakImpliesEventuallyTop: Example<Ranker> = {
  right: getTopHashtag(2),
  faulty: getTopHashtag(2, isRarer),
  check: (subject, options) =>
    forAllDStream(streamGen.repeat(noiseAroundPeak, 6), subject).check(
      always(
        everyRecord(
          l => peaksOf(l.input),
          tag =>
            eventually(
              containsRecord(l => l.output, tag),
              9,
            ),
        ),
        27,
      ),
      options,
    ),
};
