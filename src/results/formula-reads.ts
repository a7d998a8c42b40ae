import { FormulaChecker } from '../judge/formula-checker.js';
import { SituationWatcher, type Situations } from '../judge/situations.js';
import { SplitTicks } from '../logic/evaluation/split-ticks.js';
import type { Node } from '../logic/syntax/formula.js';
import type { TickEvent } from '../run/events.js';
import type { Trace } from '../run/trace.js';
import { Word } from '../run/word.js';
import { FieldSpy, type Part } from './field-spy.js';

/** How much is read of the sample cases, and how much evaluating each may take. Stand-ins are slow. */
const MOST_READS = 1500;
const MOST_STRETCHES = 100;
const MOST_EFFORT = 300;
const MOST_EVENTS = 60;
/** A first look goes on until it has seen so many events of each kind, and so many other stretches. */
const EVENTS_OF_EACH_KIND = 3;
const FEWEST_STRETCHES = 6;

/** The beginning of a case that is read again. */
export type Sample = Pick<Trace, 'word' | 'settings'>;

/** The first stretches of a case, up to the last one that is wanted, and one more, which shows what has lasted. */
function beginningOf({ word, settings }: Sample, isWanted: (events?: readonly TickEvent[]) => boolean): Sample[] {
  let last = -1;
  let seen = 0;
  for (let stretch = 0; stretch < word.letters.length && stretch < MOST_STRETCHES && seen < MOST_EVENTS; stretch++) {
    const { events } = word.letters[stretch] as { events?: readonly TickEvent[] };
    seen += events?.length ?? 1;
    if (isWanted(events)) last = stretch;
  }
  return last < 0 ? [] : [{ word: word.upTo(word.starts[last + 2] ?? word.length), settings }];
}

/** As much of some cases as is ever read. */
export const longBeginnings = (cases: readonly Sample[]): Sample[] =>
  cases.flatMap(each => beginningOf(each, () => true));

/** As little of them as shows each kind of event a few times. */
export function shortBeginnings(cases: readonly Sample[]): Sample[] {
  const kinds: { readonly like: TickEvent; count: number }[] = [];
  const isRare = (event: TickEvent): boolean => {
    const { source, name, kind } = event;
    const known = kinds.find(({ like }) => like.kind === kind && like.name === name && like.source === source);
    if (known === undefined) kinds.push({ like: event, count: 1 });
    return known === undefined || ++known.count <= EVENTS_OF_EACH_KIND;
  };
  let stretches = 0;
  const isWanted = (events: readonly TickEvent[] = []): boolean =>
    events.filter(isRare).length > 0 || stretches++ < FEWEST_STRETCHES;
  return cases.flatMap(each => beginningOf(each, isWanted));
}

function spyOn(samples: readonly Sample[], read: (sample: Sample) => void): FieldSpy {
  const spy = new FieldSpy(MOST_READS);
  for (const { word, settings } of samples)
    read({
      word: new Word(
        word.starts,
        word.letters.map(letter => spy.on(letter)),
        word.length,
      ),
      settings,
    });
  return spy;
}

/** What a formula reads of some cases. */
export const readsOfFormula = (formula: Node, samples: readonly Sample[]): FieldSpy =>
  spyOn(samples, ({ word, settings }) => new FormulaChecker(formula, word, settings).catchUp(MOST_EFFORT));

/** What the functions of `mustReach` read of them. */
export const readsOfSituations = (situations: Situations, samples: readonly Sample[]): FieldSpy =>
  spyOn(samples, ({ word }) => new SituationWatcher(situations, new SplitTicks()).catchUp(word));

/**
 * The lists and other facts of the letter that were read, such as `l.input.query`, each without a leading `latest`.
 * `subscribers` and `timers` are left out, since rules read those on their own.
 */
export function factsRead({ root }: FieldSpy): { readonly keys: readonly string[]; readonly part: Part }[] {
  const inside = (part: Part, keys: readonly string[]): ReturnType<typeof factsRead> => {
    const isFact = part.isList || part.fields.size === 0 || keys.length === 3;
    if (isFact && part !== root) return [{ keys, part }];
    return [...part.fields].flatMap(([key, field]) => {
      if (part === root && (key === 'subscribers' || key === 'timers')) return [];
      return inside(field, part === root && key === 'latest' ? keys : [...keys, key]);
    });
  };
  return inside(root, []);
}
