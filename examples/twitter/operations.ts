// The subjects of the paper's appendix D, which follow AMP Camp's Twitter tutorial.
import { pipe } from 'rxjs';
import * as ds from 'rxjs-ltl/dstream';
import type { Tweet } from './tweets';

/** A hashtag and the number of its occurrences. */
export type Count = readonly [tag: string, count: number];

/** The words of each tweet. */
export const words = ds.flatMap((tweet: Tweet) => tweet.text.split(' '));

/** The hashtags of each tweet. */
export const getHashtags: ds.DStreamOperator<Tweet, string> = pipe(
  words,
  ds.filter(word => word.startsWith('#')),
);

/** How often each hashtag occurs in a sliding window. One that has left it is reported with 0. */
export function countHashtags(
  length: number,
  inverse = (a: number, b: number) => a - b,
): ds.DStreamOperator<Tweet, Count> {
  return pipe(
    getHashtags,
    ds.mapToPair(tag => [tag, 1]),
    ds.reduceByKeyAndWindow((a, b) => a + b, { length, inverse }),
  );
}

/** The one hashtag that beats all others in a sliding window: by default, the most frequent. */
export function getTopHashtag(
  length: number,
  beats = (a: Count, b: Count) => a[1] > b[1],
): ds.DStreamOperator<Tweet, string> {
  return pipe(
    countHashtags(length),
    ds.reduce((best, other) => (beats(other, best) ? other : best)),
    ds.keys(),
  );
}
