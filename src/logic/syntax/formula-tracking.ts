/** Catches formulas that are built and then dropped: `records.every(record => eventually(...))` compiles, and is always true. */
export const formulaTracking = {
  /** Set when a formula is built, and cleared when a predicate starts or an evaluation ends. */
  built: false,
  /** Whether a binder's body is running. */
  inBinder: false,
  /** If set, it collects the nodes that are built. */
  collected: undefined as object[] | undefined,
  /** The latest nodes that were built outside binders, without most of those that have been used. */
  loose: [] as { readonly used: boolean }[],
};

const MOST_LOOSE = 50;

/** Notes a node whose operands have been marked as used. */
export function noteBuilt(node: { readonly used: boolean }): void {
  const { loose, collected, inBinder } = formulaTracking;
  formulaTracking.built = true;
  collected?.push(node);
  if (inBinder) return;
  while (loose.at(-1)?.used) loose.pop();
  if (loose.push(node) > MOST_LOOSE) loose.shift();
}
