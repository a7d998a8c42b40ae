/** A node of a directed graph. */
export interface GraphNode {
  /** The indices of the nodes that it refers to. */
  readonly children: readonly number[];
  /** All that it holds, with each child given by its group. */
  signature(groupOf: (node: number) => number): string;
}

const byText = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);

/**
 * Puts nodes in one group unless some path from them tells them apart, and gives each node's group.
 * The groups' numbers do not depend on the order of the nodes. As in Hopcroft's algorithm, the largest piece of a group
 * that splits keeps its number, so a node changes group only a logarithmic number of times.
 */
export function partition(nodes: readonly GraphNode[]): number[] {
  const parents = nodes.map((): number[] => []);
  nodes.forEach(({ children }, parent) => children.forEach(child => parents[child].push(parent)));
  const groups = nodes.map(() => 0);
  const members = [new Set(nodes.keys())];
  const groupOf = (node: number): number => groups[node];

  /** The nodes by their group, and within it by their signature. */
  const piecesOf = (some: Iterable<number>): [number, Map<string, number[]>][] => {
    const byGroup = new Map<number, Map<string, number[]>>();
    for (const node of some) {
      const group = groups[node];
      if (members[group].size === 1) continue;
      const pieces = byGroup.get(group) ?? new Map<string, number[]>();
      byGroup.set(group, pieces);
      const signature = nodes[node].signature(groupOf);
      if (pieces.has(signature)) pieces.get(signature)!.push(node);
      else pieces.set(signature, [node]);
    }
    return [...byGroup].sort(([a], [b]) => a - b);
  };

  // The nodes with a child that has just changed group.
  for (let stale = new Set(nodes.keys()); stale.size > 0;) {
    const next = new Set<number>();
    for (const [group, bySignature] of piecesOf(stale)) {
      const pieces = [...bySignature].sort(byText).map(([, piece]) => piece);
      const unchanged = pieces.reduce((count, piece) => count - piece.length, members[group].size);
      const largest = pieces.reduce((a, b) => (b.length > a.length ? b : a));
      if (largest.length > unchanged)
        pieces[pieces.indexOf(largest)] = [...members[group]].filter(node => !stale.has(node));
      for (const piece of pieces.filter(({ length }) => length > 0)) {
        for (const node of piece) {
          members[group].delete(node);
          groups[node] = members.length;
          for (const parent of parents[node]) next.add(parent);
        }
        members.push(new Set(piece));
      }
    }
    stale = next;
  }
  return groups;
}
