import { misuse } from '../../arguments/checks.js';
import { Node, bodyOf, isPast, isWindow, toNode, type Formula, type FormulaLike } from './formula.js';

const LARGEST_EXPANSION = 5_000_000;

/**
 * A word length from which the formula is never inconclusive (Definition 2.5 of the paper).
 * It is undefined if the formula has a binder, or a future operator whose timeout is not a count.
 */
export function safeWordLength(formula: FormulaLike<never>): number | undefined {
  const { reach } = toNode('safeWordLength', formula);
  return reach === Infinity ? undefined : reach;
}

const all = (operands: Node[]): Node => (operands.length === 1 ? operands[0] : new Node('and', { operands }));
const any = (operands: Node[]): Node => (operands.length === 1 ? operands[0] : new Node('or', { operands }));
const later = (node: Node, amount: number): Node =>
  amount === 0 ? node : new Node('next', { operands: [node], span: { unit: 'instants', amount } });

function expandWindow({ kind, span }: Node, operands: Node[]): Node {
  if (span.unit !== 'instants') {
    throw misuse(new RangeError(`nextForm: ${kind} has no finite next form. Give it a timeout that counts instants.`));
  }
  if (span.amount ** operands.length > LARGEST_EXPANSION) {
    const cure = 'Use a smaller timeout, or evaluate the formula as it is.';
    throw misuse(new RangeError(`nextForm: ${kind} with timeout ${span.amount} is too large to spell out. ${cure}`));
  }
  const copies = (node: Node): Node[] => Array.from({ length: span.amount }, (_, instant) => later(node, instant));
  const endings = (holds: Node[], last: Node): Node[] => copies(last).map((end, k) => all([...holds.slice(0, k), end]));
  if (kind === 'always') return all(copies(operands[0]));
  if (kind === 'eventually') return any(copies(operands[0]));
  if (kind === 'until') return any(endings(copies(operands[0]), operands[1]));
  const holds = copies(operands[1]);
  return any([all(holds), ...endings(holds, all(operands))]);
}

function rebuild(node: Node, operands: Node[]): Node {
  const { kind, binder, span, name, generator } = node;
  if (kind === 'rule') throw misuse(new RangeError(`nextForm: ${name} has no finite next form. Evaluate it as it is.`));
  if (binder) {
    const body = (value: unknown, time: number): Formula<unknown> => nextForm(bodyOf(node, value, time));
    return new Node(kind, { binder: { ...binder, body } });
  }
  if (isWindow(kind)) return expandWindow(node, operands);
  return operands.length === 0 || isPast(kind) ? node : new Node(kind, { operands, span, name, generator });
}

/**
 * The same formula with `always`, `eventually`, `until` and `release` spelt out with `next` (Definition 2.2).
 * A binder's body is converted when it runs. Their timeouts must count instants.
 */
export function nextForm<L>(formula: FormulaLike<L>): Formula<L> {
  const root = toNode('nextForm', formula);
  const converted = new Map<Node, Node>();
  const todo = [root];
  while (todo.length > 0) {
    const node = todo[todo.length - 1];
    const waiting = node.operands.filter(operand => !converted.has(operand));
    for (const operand of waiting) todo.push(operand);
    if (waiting.length > 0) continue;
    todo.pop();
    if (!converted.has(node))
      converted.set(
        node,
        rebuild(
          node,
          node.operands.map(operand => converted.get(operand)!),
        ),
      );
  }
  return converted.get(root)!;
}
