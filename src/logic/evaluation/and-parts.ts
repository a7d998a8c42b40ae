import type { Node } from '../syntax/formula.js';
import type { NodeEvaluation } from './node-evaluation.js';

/** The part of the formula's outermost `and`s, maybe under `always`, that an evaluation belongs to; undefined if it has none. */
export function andPartOf(evaluation: NodeEvaluation): Node | undefined {
  const fromRoot: NodeEvaluation[] = [];
  for (let each = evaluation; each.parent !== undefined; each = each.parent) fromRoot.unshift(each);
  let part: Node | undefined;
  for (const [depth, { node, negated }] of fromRoot.entries()) {
    if (negated || (node.kind !== 'and' && node.kind !== 'always')) break;
    if (node.kind === 'and') part = fromRoot[depth + 1]?.node;
  }
  return part;
}
