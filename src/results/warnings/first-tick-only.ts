import type { Coverage } from '../../logic/evaluation/coverage.js';
import type { FormulaProblem } from '../../logic/evaluation/formula-problem.js';
import { mention } from '../../logic/syntax/format.js';
import type { Node } from '../../logic/syntax/formula.js';
import { warning, type Warning } from '../../warnings/warning.js';

const looksAtOneTick = ({ future, hasBinder }: Node): boolean => future === undefined && !hasBinder;

/** An alternative at the top of a formula that the first tick decides, as in `or(noInput, eventually(output))`. */
function firstTickAlternative(formula: Node): FormulaProblem | undefined {
  const seen = new Set<Node>();
  for (let todo: [Node, boolean][] = [[formula, false]], next; (next = todo.pop());) {
    const [node, negated] = next;
    const { kind, operands } = node;
    if (seen.has(node) || !['and', 'or', 'not', 'named'].includes(kind)) continue;
    seen.add(node);
    const oneTickOnly = operands.find(operand => operand.kind !== 'solved' && looksAtOneTick(operand));
    if (kind === (negated ? 'and' : 'or') && oneTickOnly && operands.length > 1)
      return { sentence: `The condition ${mention(oneTickOnly)} is about the first tick only.`, place: undefined };
    for (const operand of operands) if (!looksAtOneTick(operand)) todo.push([operand, negated !== (kind === 'not')]);
  }
  return undefined;
}

/** `first-tick-only`. It shows whatever the input is, provided that that lasts more than a tick. */
export function firstTickOnly(formula: Node, coverage: Coverage, inputTicks: number): Warning[] {
  const oneTickOnly: FormulaProblem | undefined = looksAtOneTick(formula)
    ? { sentence: 'The formula is about the first tick only.', place: formula.place }
    : (coverage.stuckAtStart() ?? firstTickAlternative(formula));
  if (oneTickOnly === undefined || inputTicks <= 1) return [];
  return [
    warning(
      'first-tick-only',
      oneTickOnly.sentence,
      'Wrap it in always(...), or in always(..., 1) if that is meant.',
      oneTickOnly.place,
    ),
  ];
}
