/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction } from '../../arguments/checks.js';
import { printFunction, truncate } from '../../printing/print.js';
import { testAtom } from '../syntax/atoms.js';
import type { Formula } from '../syntax/formula.js';
import { checkScope, optionalMs } from './options.js';
import { nameOf } from './rule.js';
import { settlingRule, type SettlesOptions } from './settles.js';

const OWNER = 'rules.endsUp';
const LONGEST_CONDITION = 90;

/**
 * A condition becomes true in the end, and stays so. It is read at the end of each tick, so take its values from `l.latest`.
 *
 * @example rules.endsUp(l => !l.latest.output?.loading)
 */
export function endsUp<L>(condition: (letter: L) => boolean, options: SettlesOptions<L> = {}): Formula<L> {
  checkFunction(`${OWNER}: the condition`, condition, 'Write one such as l => !l.latest.output?.loading.');
  const before = checkScope(OWNER, options, arguments, 1, ['within']);
  const within = optionalMs(OWNER, 'within', options.within);
  const atom = { source: condition, test: (letter: unknown) => condition(letter as L) };
  return settlingRule(
    { owner: OWNER, given: arguments, operands: [nameOf(condition)], before, within },
    {
      values: [letter => testAtom(atom, letter, 0), () => true],
      describe: (_, __, at) => ({
        parts: [`\`${truncate(printFunction(condition), LONGEST_CONDITION)}\` was false`],
        records: [{ value: false, at }],
      }),
      unsteady: 'it never stayed true',
    },
  );
}
