import * as fc from 'fast-check';

/** The part of a tweet that the operations read. */
export interface Tweet {
  readonly text: string;
}

const WORDS = [
  'a',
  'new',
  'release',
  'of',
  'is',
  'out!',
  'learning',
  'C#',
  'today,',
  '@team',
  'RT',
  'café',
  '🎉',
  'https://example.com/x',
];

/** Hashtags of two to eight characters. */
export const hashtag = fc
  .string({ unit: fc.constantFrom(...'abcdefghijklmnopqrstuvwxyz0123456789'), minLength: 1, maxLength: 7 })
  .map(tag => `#${tag}`);

/** Tweets of up to 140 characters, with one hashtag somewhere among words, mentions and links. */
export function tweetWith(tags: fc.Arbitrary<string>): fc.Arbitrary<Tweet> {
  return fc
    .tuple(fc.array(fc.constantFrom(...WORDS), { maxLength: 5 }), fc.nat(5), tags)
    .map(([words, place, tag]) => ({ text: [...words.slice(0, place), tag, ...words.slice(place)].join(' ') }));
}

/** The reference implementation: the hashtags of some tweets, by regular expression. */
export function hashtagsOf(tweets: readonly Tweet[]): string[] {
  return tweets.flatMap(({ text }) => text.match(/(?<=^|\s)#\S+/g) ?? []);
}
