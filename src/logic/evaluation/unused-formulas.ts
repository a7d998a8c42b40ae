import { formatNode } from '../syntax/format.js';
import { formulaTracking } from '../syntax/formula-tracking.js';
import type { Node } from '../syntax/formula.js';
import type { FormulaProblem } from './formula-problem.js';

/** Signatures are slow, so used nodes count only in so many first runs of binders, and while an unused one is unexplained. */
const FIRST_LOOKS = 100;
const KEPT_OF_EACH = 20;

/** Identifies a node that a binder builds anew each time: by its code, leaving out values and names. */
export function signatureOf(node: Node): string {
  if (node.rule) return node.name!.slice(0, node.name!.indexOf('('));
  let signature = '';
  for (let part: Node | undefined = node; part !== undefined; part = part.operands[0]) {
    signature += `${part.kind} ${String(part.atom?.source ?? part.binder?.body ?? '')} ${String(part.binder?.select ?? '')}`;
  }
  return signature;
}

/** Finds formulas that binders build and never use. One that is needed only now and then is no such formula. */
export class UnusedFormulas {
  private readonly used = new Set<string>();
  /** An inner binder may yet use these. */
  private readonly unused = new Map<string, { nodes: Node[]; place: Error | undefined }>();
  private looks = 0;
  /** Used nodes that count. Their signatures are not needed until some node is left unused. */
  private readonly unsigned: Node[] = [];

  /** Runs a binder's body, and notes what became of the formulas that it built. */
  track(binder: Node, body: () => Node): Node {
    const { collected } = formulaTracking;
    const built: Node[] = (formulaTracking.collected = []);
    try {
      return body();
    } finally {
      formulaTracking.collected = collected;
      if (built.length > 0) this.note(built, binder);
    }
  }

  /** A sentence for each formula that was never used. */
  problems(): FormulaProblem[] {
    return [...this.unused.values()]
      .filter(({ nodes }) => !nodes.some(node => node.used))
      .map(({ nodes, place }) => ({
        sentence: `A binder builds \`${formatNode(nodes[0], 90)}\`, and no case ever used it.`,
        place,
      }));
  }

  private note(built: readonly Node[], binder: Node): void {
    const isWorthChecking = this.looks++ < FIRST_LOOKS || this.unused.size > 0;
    if (this.unused.size === 0 && built.every(node => node.used)) {
      if (isWorthChecking) for (const node of built) this.unsigned.push(node);
      return;
    }
    for (let node; (node = this.unsigned.pop());) this.used.add(signatureOf(node));
    for (const node of built) {
      if (node.used && !isWorthChecking) continue;
      const signature = signatureOf(node);
      if (this.used.has(signature)) continue;
      const unusedFormula = this.unused.get(signature) ?? { nodes: [], place: binder.place };
      if (node.used || unusedFormula.nodes.some(({ used }) => used)) {
        this.used.add(signature);
        this.unused.delete(signature);
        continue;
      }
      unusedFormula.nodes = [...unusedFormula.nodes.slice(-KEPT_OF_EACH), node];
      this.unused.set(signature, unusedFormula);
    }
  }
}
