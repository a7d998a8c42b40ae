import { ignoresFirstArgument } from '../../values/function-parameters.js';
import { isPlainObject } from '../../values/kinds.js';
import type { Node } from './formula.js';

/** A function of the user's. */
export type UserFunction = (...parameters: never[]) => unknown;

function nodesIn(formula: Node): Node[] {
  const all = new Set([formula]);
  for (const { operands } of all) for (const operand of operands) all.add(operand);
  return [...all];
}

/** Whether a formula may look at a letter. */
export const mayReadLetters = (formula: Node): boolean =>
  nodesIn(formula).some(
    ({ atom, binder, gathers, rule }) => binder ?? gathers ?? rule ?? (atom && !ignoresFirstArgument(atom.test)),
  );

/** The user's functions in a formula, those in the options of its rules too. */
export function functionsIn(formula: Node): UserFunction[] {
  const given = nodesIn(formula).flatMap(({ atom, binder, gathers, rule }) => [
    atom?.source,
    binder?.select,
    binder?.body,
    gathers,
    ...Array.from(rule?.given ?? []).flatMap(each => (isPlainObject(each) ? Object.values(each) : [each])),
  ]);
  return [...new Set(given)].filter((each): each is UserFunction => typeof each === 'function');
}
