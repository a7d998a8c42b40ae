/** One unnamed stream, or several named streams or fakes. */
export class Side<T> {
  constructor(
    readonly names: readonly string[] | undefined,
    readonly members: readonly T[],
  ) {}

  /** One value for each member, in the shape in which the user gave them. */
  mirror(valueOf: (member: T) => unknown): unknown {
    const { names, members } = this;
    if (names === undefined) return members.length > 0 ? valueOf(members[0]) : undefined;
    const values: Record<string, unknown> = {};
    for (let index = 0; index < names.length; index++) values[names[index]] = valueOf(members[index]);
    return values;
  }
}

/** A side with a member for each entry. */
export function namedSide<S, T>(entries: [string, S][], create: (name: string, source: S) => T): Side<T> {
  const names: string[] = [];
  const members: T[] = [];
  // Once it is optimised, `map` makes another kind of array, and all that reads them is compiled again.
  for (const [name, source] of entries) {
    names.push(name);
    members.push(create(name, source));
  }
  return new Side(names, members);
}
