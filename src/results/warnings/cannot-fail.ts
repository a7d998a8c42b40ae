import { mention } from '../../logic/syntax/format.js';
import type { Node } from '../../logic/syntax/formula.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { likelyRemark, type Doubt } from '../../warnings/warning.js';
import { trySpoiltCases } from '../spoiling/can-fail.js';
import { readsSubject, vocabularyOf } from '../spoiling/vocabulary.js';

/** A formula with more parts was built in a loop, so its first few stand for all. */
const MOST_PARTS = 12;

function partsOf(formula: Node): Node[] {
  const parts: Node[] = [];
  for (let todo = [formula], next; parts.length < MOST_PARTS && (next = todo.pop());)
    if (next.kind === 'and') todo.push(...next.operands.slice(0, MOST_PARTS).reverse());
    else parts.push(next);
  return parts;
}

function cureFor(part: Node): string {
  const vocabulary = vocabularyOf(part)!;
  const { words } = vocabulary;
  if (!readsSubject(vocabulary))
    return 'It reads nothing that your code does, so only an error can fail it. Say something of l.output or l.services.';
  if (part.rule?.ifAlwaysWaived !== undefined && !words.has('latest') && !part.name!.startsWith('rules.computes'))
    return 'The lists of a letter are empty once all is quiet. For the last value, read l.latest, as in l.latest.output.';
  if (words.has('events') && words.has('kind'))
    return "The kind of an event is 'record', 'ended' or the name of a fake's list, such as 'started' or 'failed'.";
  return 'Look for a condition that is always true or always false, a misspelt name, or the same selector on both sides.';
}

/** `cannot-fail`, for each part of the formula that no spoilt case breaks; and whether every part was seen to fail. */
export function cannotFail(formula: Node, statistics: CheckStatistics): { remarks: Doubt[]; canFail: boolean } {
  const findings = partsOf(formula).map(part => ({ part, finding: trySpoiltCases(part, statistics) }));
  const remarks = findings
    .filter(({ finding }) => finding === 'holds')
    .map(({ part }) => {
      const cause = `${mention(part)} still held when outputs and calls were made missing, repeated, late or wrong.`;
      return likelyRemark('cannot-fail', cause, cureFor(part));
    });
  return { remarks, canFail: findings.every(({ finding }) => finding === 'fails') };
}
