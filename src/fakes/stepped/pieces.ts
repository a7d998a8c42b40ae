import { wrongType } from '../../arguments/checks.js';
import type { SteppedCallScript } from './script.js';

/** What can be split and joined. */
type Content = string | Uint8Array;

/** An answer that is written bit by bit gets no more drawn cuts once it has so many. */
const MOST_DRAWN_CUTS = 30;
/** A cut that follows another is at most so far from it. */
const SHORT_PIECE = 3;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** Whether a value is a `Uint8Array`, of whichever realm. */
const isUint8Array = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';

/** Some bytes in one new array. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

function join(chunks: readonly unknown[]): Content {
  if (chunks.every(chunk => typeof chunk === 'string')) return chunks.join('');
  if (!chunks.every(isUint8Array))
    wrongType('To be split, the chunks', 'all texts or all Uint8Arrays', chunks, 'Leave out the option split.');
  // A Buffer stays one.
  return chunks.length === 1 ? chunks[0] : (chunks[0].constructor as Uint8ArrayConstructor).from(joinBytes(chunks));
}

const codeAt = (whole: Content, index: number): number =>
  typeof whole === 'string' ? whole.charCodeAt(index) : whole[index];

const isInCharacter = (whole: Content, place: number): boolean =>
  typeof whole === 'string' ? whole.codePointAt(place - 1)! > 0xffff : (whole[place] & 0xc0) === 0x80;

const isInLineBreak = (whole: Content, place: number): boolean =>
  codeAt(whole, place) === LINE_FEED && [LINE_FEED, CARRIAGE_RETURN].includes(codeAt(whole, place - 1));

/** A seed picks any place, or one where parsers go wrong, which chance alone would seldom hit in a long answer. */
function placeOf(seed: number, whole: Content, previous: number | undefined): number {
  const manners = ['anywhere', isInCharacter, isInLineBreak, 'near'] as const;
  const manner = manners[seed % manners.length];
  const roll = Math.floor(seed / manners.length);
  const places = whole.length - 1;
  if (manner === 'near' && previous !== undefined) return Math.min(places, previous + 1 + (roll % SHORT_PIECE));
  if (typeof manner === 'function')
    for (let distance = 0; distance < places; distance++) {
      const place = 1 + ((roll + distance) % places);
      if (manner(whole, place)) return place;
    }
  return 1 + (roll % places);
}

/** Splits and joins the chunks of one answer, as the script of its call says. */
export class Splitter {
  /** The cuts that seeds have picked so far. */
  readonly drawnCuts: number[] = [];
  private offset = 0;

  constructor(private readonly script: SteppedCallScript) {}

  /** The pieces for the next chunks, which were written at one moment. */
  piecesOf(chunks: readonly unknown[]): readonly unknown[] {
    const { cuts = [], cutSeeds = [], joined } = this.script;
    if (chunks.length === 0 || (cuts.length + cutSeeds.length === 0 && !joined)) return chunks;
    const whole = join(chunks);
    const ends = new Set([whole.length, ...cuts.map(cut => cut - this.offset), ...this.draw(cutSeeds, whole)]);
    let end = 0;
    if (!joined) for (const chunk of chunks) ends.add((end += (chunk as Content).length));
    this.offset += whole.length;
    return [...ends]
      .filter(place => place > 0 && place <= whole.length)
      .sort((a, b) => a - b)
      .map((place, index, places) => whole.slice(places[index - 1] ?? 0, place));
  }

  private draw(seeds: readonly number[], whole: Content): number[] {
    if (whole.length < 2 || this.drawnCuts.length >= MOST_DRAWN_CUTS) return [];
    const drawn: number[] = [];
    for (const seed of seeds) drawn.push(placeOf(seed, whole, drawn.at(-1)));
    // No decoder gives half a character of a text.
    const places = [...new Set(drawn)].filter(place => typeof whole !== 'string' || !isInCharacter(whole, place));
    for (const place of places.sort((a, b) => a - b)) this.drawnCuts.push(this.offset + place);
    return places;
  }
}
