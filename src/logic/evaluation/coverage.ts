import { formatNode, mention } from '../syntax/format.js';
import { isPast, type Node } from '../syntax/formula.js';
import type { Trail } from './trail.js';

/** A premise or a quantifier, and whether any letter has exercised it. */
export interface Site {
  readonly node: Node;
  exercised: boolean;
}

/** Identifies a node that a binder builds anew each time: by its code, leaving out values and names. */
function signatureOf(node: Node): string {
  let signature = '';
  for (let part: Node | undefined = node; part !== undefined; part = part.operands[0]) {
    signature += `${part.kind} ${String(part.atom?.source ?? part.binder?.body ?? '')} ${String(part.binder?.select ?? '')}`;
  }
  return signature;
}

/** Collects, over many words, the premises that never held and the quantifiers that never had a record. */
export class Coverage {
  private readonly sites = new Map<Node | string, Site>();

  /** The site of an `implies`, `everyRecord` or `someRecord` that is being evaluated. */
  siteOf({ node, parent }: Trail): Site {
    let site = this.sites.get(node);
    if (site !== undefined) return site;
    let owner = parent;
    // The trail of a past operator's operand starts at that operator, which a binder may have built.
    while (owner !== undefined && owner.node.binder === undefined && !isPast(owner.node.kind)) owner = owner.parent;
    const key = owner === undefined ? node : signatureOf(node);
    site = this.sites.get(key) ?? { node, exercised: false };
    this.sites.set(key, site);
    return site;
  }

  /** A sentence for each site that was reached and never exercised. */
  unexercised(): string[] {
    const sentences = [...this.sites.values()]
      .filter(site => !site.exercised)
      .map(({ node }) =>
        node.kind === 'implies'
          ? `The premise ${mention(node.operands[0])} never held.`
          : `\`${formatNode(node, 90)}\` never had a record.`,
      );
    return [...new Set(sentences)];
  }
}
