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

/** Whether something that the user gave is a function. */
export const isFunction = (value: unknown): value is UserFunction => typeof value === 'function';

/** What the user gave the parts of a formula: functions, those in options too; plain arguments of rules; and each `wants`. */
export function givenIn(formula: Node): unknown[] {
  return nodesIn(formula).flatMap(({ atom, binder, gathers, rule }) => [
    atom?.source,
    atom?.alsoCalls,
    atom?.wants,
    binder?.select,
    binder?.body,
    gathers,
    ...Array.from(rule?.given ?? []).flatMap(each =>
      isPlainObject(each) ? Object.values(each).filter(isFunction) : [each],
    ),
  ]);
}

/** The user's functions in a formula. */
export const functionsIn = (formula: Node): UserFunction[] => [...new Set(givenIn(formula))].filter(isFunction);
