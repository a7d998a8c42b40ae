import * as fc from 'fast-check';
import { checkWhole } from '../arguments/checks.js';
import { flatten } from '../collections/flatten.js';
import { checkArbitrary } from '../drafts/check-arbitrary.js';
import { checkDraws, sizeOf, withSize } from './sizes.js';

/** Shrinking a longer `fc.array` or `fc.tuple` overflows the stack. */
const LONGEST_LIST = 100_000;
/** Beyond this size, what fast-check keeps for shrinking would take hundreds of megabytes. */
const GREATEST_SIZE_IN_ONE_PIECE = 10_000_000;
/** The average length of an `fc.array` without options. */
const USUAL_LENGTH = 5;
const LONGEST_PIECE = 1000;
const GREATEST_SIZE_OF_A_PIECE = 25_000;

/** From `least` to `most` draws of a generator. */
export interface Draws<T> {
  readonly each: fc.Arbitrary<T>;
  readonly sizeOfEach: number;
  readonly least: number;
  readonly most: number;
}

/** Without `size: 'max'`, fast-check would keep the arrays short. */
function arrays<T>(each: fc.Arbitrary<T>, minLength: number, maxLength: number): fc.Arbitrary<T[]> {
  return fc.array(each, { minLength, maxLength, size: 'max' });
}

/** Where a piece was drawn. */
class Start {
  constructor(
    readonly random: fc.Random,
    readonly bias: number | undefined,
  ) {}
}

/** A stretch of a long list. It keeps nothing for shrinking but where it was drawn, and is drawn again to shrink. */
class Piece<P> extends fc.Arbitrary<P> {
  constructor(
    private readonly drawn: fc.Arbitrary<P>,
    /** The same, or one that allows shorter lists. */
    private readonly shrunk = drawn,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<P> {
    const start = new Start(random.clone(), bias);
    return new fc.Value(this.drawn.generate(random, bias).value_, start);
  }

  canShrinkWithoutContext(_value: unknown): _value is P {
    return false;
  }

  shrink(value: P, context: unknown): ReturnType<fc.Arbitrary<P>['shrink']> {
    if (!(context instanceof Start)) return this.shrunk.shrink(value, context);
    const again = this.drawn.generate(context.random.clone(), context.bias);
    return this.shrunk.shrink(again.value_, again.context);
  }
}

function fitsInOnePiece({ most, sizeOfEach }: Draws<unknown>): boolean {
  return most <= LONGEST_LIST && most * sizeOfEach <= GREATEST_SIZE_IN_ONE_PIECE;
}

/**
 * What `combine` makes of a list of draws. A long list is drawn in pieces, so that only the results take memory;
 * `join` must make of their results what `combine` would have made of the whole.
 */
export function combinedDraws<T, P>(
  draws: Draws<T>,
  combine: (list: T[]) => P,
  join: (pieces: P[]) => P,
): fc.Arbitrary<P> {
  const { each, sizeOfEach, least, most } = draws;
  const lists = (min: number, max: number): fc.Arbitrary<P> => arrays(each, min, max).map(combine);
  if (fitsInOnePiece(draws)) return lists(least, most);
  const length = Math.min(LONGEST_PIECE, Math.ceil(GREATEST_SIZE_OF_A_PIECE / sizeOfEach));
  const whole = Math.floor(least / length);
  const rest = least % length;
  const required = [arrays(new Piece(lists(length, length)), whole, whole)];
  if (rest > 0) required.push(arrays(new Piece(lists(rest, rest)), 1, 1));
  // The last piece is up to twice as long as the others, so that every length can come up.
  const mostOptional = Math.max(0, Math.floor((most - least) / length) - 1);
  const optional = [arrays(new Piece(lists(length, length), lists(0, length)), 0, mostOptional)];
  if (most > least) optional.push(arrays(lists(0, most - least - mostOptional * length), 1, 1));
  // A run for each of so many draws would never end.
  const first = least > LONGEST_LIST ? fc.noShrink(fc.tuple(...required)) : fc.tuple(...required);
  // The optional pieces shrink first, which makes the list short.
  return fc.tuple(fc.tuple(...optional), first).map(([later, earlier]) => join(flatten([...earlier, ...later])));
}

/** Arrays of `least` to `most` values. `ownSize` is what the array takes besides them. */
export function between<T>(
  owner: string,
  least: number,
  most: number,
  each: fc.Arbitrary<T>,
  ownSize: number,
): fc.Arbitrary<T[]> {
  checkWhole(`${owner}: the least length`, least, 0);
  const sizeOfEach = sizeOf(checkArbitrary(`${owner}: the generator`, each));
  checkDraws(`${owner}: the greatest length`, most, least, sizeOfEach);
  const draws = { each, sizeOfEach, least, most };
  const lists = fitsInOnePiece(draws) ? arrays(each, least, most) : combinedDraws(draws, list => list, flatten);
  return withSize(lists, ownSize + (sizeOfEach * (least + most)) / 2);
}

/** Arrays of fast-check's default length. `ownSize` is what the array takes besides its values. */
export function some<T>(owner: string, each: fc.Arbitrary<T>, ownSize: number): fc.Arbitrary<T[]> {
  const lists = fc.array(checkArbitrary(`${owner}: the generator`, each));
  return withSize(lists, ownSize + USUAL_LENGTH * sizeOf(each));
}

/** As `fc.tuple`, for any number of generators. */
export function oneOfEach<T>(arbitraries: readonly fc.Arbitrary<T>[]): fc.Arbitrary<T[]> {
  if (arbitraries.length <= LONGEST_PIECE) return fc.tuple(...arbitraries);
  const pieces: fc.Arbitrary<T[]>[] = [];
  for (let from = 0; from < arbitraries.length; from += LONGEST_PIECE)
    pieces.push(fc.tuple(...arbitraries.slice(from, from + LONGEST_PIECE)));
  return oneOfEach(pieces).map(flatten);
}
