import { here } from '../../host/call-site.js';
import { sourceAt } from '../../host/source-at.js';
import { formatNode } from '../../logic/syntax/format.js';
import { formulaTracking } from '../../logic/syntax/formula-tracking.js';
import type { Node } from '../../logic/syntax/formula.js';
import { mayReadLetters } from '../../logic/syntax/functions-in.js';
import { warning, type Warning } from '../../warnings/warning.js';
import { droppingOperator } from './dropping-operator.js';

/** Says that some formula had not been used when a check began. */
export interface LooseFormulas {
  /** Set if that one was built just before the check's own. */
  readonly previous: Node | undefined;
  /** Where the check was called. */
  readonly place: Error;
}

const FRAMES_TO_USER = 6;

/** Takes the unused formulas that were built since the last check began. It has to run in the user's call. */
export function takeLooseFormulas(formula: Node): LooseFormulas | undefined {
  const built = formulaTracking.loose.splice(0) as Node[];
  const isLoose = (node: Node | undefined): boolean => node !== undefined && !node.used && mayReadLetters(node);
  if (!built.some(isLoose)) return undefined;
  const previous = built[built.indexOf(formula) - 1];
  return { previous: isLoose(previous) ? previous : undefined, place: here(FRAMES_TO_USER) };
}

/** `unused-formula`, for one that `&&` or a comma dropped. Only the source can tell that from a formula for a later check. */
export function droppedFormulas(loose: LooseFormulas | undefined): Warning[] {
  const source = loose && sourceAt(loose.place);
  const operator = source && droppingOperator(...source);
  if (operator === undefined) return [];
  const { previous, place } = loose!;
  const dropped = previous ? `, and so dropped \`${formatNode(previous, 90)}\`` : '';
  const cause = `${operator} keeps only the last of its formulas${dropped}.`;
  return [warning('unused-formula', cause, 'To check both, write and(first, second).', place)];
}
