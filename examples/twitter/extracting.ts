import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { always, at, batchGen, forAllDStream, sameSet } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from '../example';
import { getHashtags, words } from './operations';
import { hashtag, hashtagsOf, tweetWith } from './tweets';

const KNOWN = ['#spark', '#scala', '#scalacheck'];

/** Example 10: there are hashtags in every batch, and only known ones. The faulty subject takes `C#` for one. */
export const getHashtagsOk: Example<typeof getHashtags> = {
  right: getHashtags,
  faulty: pipe(
    words,
    ds.filter(word => word.includes('#')),
  ),
  check: (subject, options) =>
    forAllDStream(batchGen.always(batchGen.ofNtoM(5, 10, tweetWith(fc.constantFrom(...KNOWN))), 5), subject).check(
      always(
        at(
          l => l.output,
          tags => tags.length > 0 && tags.every(tag => KNOWN.includes(tag)),
        ),
        5,
      ),
      options,
    ),
};

/** Example 11: the hashtags are those that a regular expression finds. The faulty subject loses those with digits. */
export const getHashtagsReferenceImplementationOk: Example<typeof getHashtags> = {
  right: getHashtags,
  faulty: pipe(
    words,
    ds.filter(word => /^#[a-z]+$/.test(word)),
  ),
  check: (subject, options) =>
    forAllDStream(batchGen.always(batchGen.ofNtoM(5, 10, tweetWith(hashtag)), 5), subject).check(
      always(
        sameSet(
          l => l.output,
          l => hashtagsOf(l.input),
        ),
        5,
      ),
      options,
    ),
};
