import * as fc from 'fast-check';
import { mix } from '../../random/seeded-random.js';
import { fieldOf, isObject } from '../../values/kinds.js';
import type { Offer } from './offers.js';

// The deep faults in the tests of `fakeUser` move with these numbers.

/** A case has one of these lists, and gives each choice one weight from it. A shunned choice is taken if it is the only one. */
const SHUNNED = 0.01;
const WEIGHTS = [[1], [SHUNNED, 1], [SHUNNED, 1, 1], [1 / 5, 1], [SHUNNED, 1 / 4, 1, 1, 4]];

const bitsOf = (seed: number, hash: number): number => mix(mix(seed) ^ hash) >>> 0;

function weightOf(hash: number, favourites: number | undefined): number {
  if (favourites === undefined) return 1;
  const weights = WEIGHTS[favourites % WEIGHTS.length];
  return weights[bitsOf(favourites, hash) % weights.length];
}

/** Weighted rendezvous hashing: each name draws by itself, so the winner stays when others come, go or change places. */
function winnerOf(names: readonly string[], [seed, favourites]: readonly number[]): number {
  let winner = -1;
  let best = -Infinity;
  names.forEach((name, place) => {
    const hash = fc.hash(name);
    const score = Math.log((bitsOf(seed, hash) + 1) / 2 ** 32) / weightOf(hash, favourites);
    if (score <= best) return;
    winner = place;
    best = score;
  });
  return winner;
}

/** Actions of one `type`, and offers that differ only in numbers, such as the rows of a list, are a group. */
function groupOf({ value, key }: Offer): string {
  const type = isObject(value) ? fieldOf(value, 'type') : undefined;
  return typeof type === 'string' ? type : key.replace(/\d+/g, '');
}

/** The offer that the seeds of a move pick, if there is any. A group comes first, so that a long list does not crowd out a lone button. */
export function pick(offers: readonly Offer[], seeds: readonly number[]): Offer | undefined {
  const groups = offers.map(groupOf);
  const distinct = [...new Set(groups)];
  const group = distinct[winnerOf(distinct, seeds)];
  const members = offers.filter((_, place) => groups[place] === group);
  const names = members.map(({ key, nth }) => `${key} ${nth}`);
  return members[winnerOf(names, seeds)];
}
