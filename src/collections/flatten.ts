/** The items of all the lists, in order. It is several times as quick as `flat`. */
export function flatten<T>(lists: readonly (readonly T[])[]): T[] {
  const items: T[] = [];
  for (const list of lists) for (let index = 0; index < list.length; index++) items.push(list[index]);
  return items;
}
