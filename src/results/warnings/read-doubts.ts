import type { Situations } from '../../judge/situations.js';
import type { Node } from '../../logic/syntax/formula.js';
import { functionsIn, mayReadLetters } from '../../logic/syntax/functions-in.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import type { Doubt } from '../../warnings/warning.js';
import { longBeginnings, readsOfFormula, readsOfSituations, shortBeginnings, type Sample } from '../formula-reads.js';
import { constantCode, factsNeverSupplied, listsTakenForValues, objectsTakenForNumbers } from './constant-condition.js';
import { unknownFields } from './unknown-field.js';
import { vacuities } from './vacuous.js';

/** The doubts that come from the user's functions: from their source, and from what they read of a few cases. */
export function readDoubts(statistics: CheckStatistics, formula: Node, situations: Situations | undefined): Doubt[] {
  const { samples, busiest } = statistics;
  const readsLetters = mayReadLetters(formula);
  if (!readsLetters && !situations) return [];
  const functions = functionsIn(formula);
  const picks = [...(situations?.values() ?? [])].map(({ pick }) => pick);

  const ofFormula = (beginnings: readonly Sample[]): Doubt[] => {
    const spy = readsOfFormula(formula, beginnings);
    const neverSupplied = factsNeverSupplied(spy, functions, statistics);
    return [
      ...unknownFields(spy, busiest!.input),
      ...listsTakenForValues(spy, functions),
      ...objectsTakenForNumbers(spy),
      // `vacuous` tells of a premise that never held.
      ...(neverSupplied.length > 0 && vacuities(statistics).length === 0 ? neverSupplied : []),
    ];
  };
  const ofSituations = (watched: Situations, beginnings: readonly Sample[]): Doubt[] => {
    const spy = readsOfSituations(watched, beginnings);
    // A situation is rare, so it says nothing that a few cases lack its fields.
    return [...unknownFields(spy, busiest!.input), ...listsTakenForValues(spy, picks)].filter(each => !each.isRemark);
  };
  const doubtsIn = (beginnings: readonly Sample[]): Doubt[] => [
    ...(readsLetters ? ofFormula(beginnings) : []),
    ...(situations ? ofSituations(situations, beginnings) : []),
  ];
  // Most checks leave no doubt, and pay only for the first look.
  const read = doubtsIn(shortBeginnings(samples)).length === 0 ? [] : doubtsIn(longBeginnings(samples));
  return [...constantCode([...functions, ...picks]), ...read];
}
