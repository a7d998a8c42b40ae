type AnyFunction = (...parameters: never[]) => unknown;

const ONE_PLAIN_PARAMETER = /^(\(\s*[\w$]*\s*\)|[\w$]+)\s*=>/;
const READS_ARGUMENTS = /\barguments\s*[[.]/;
// eslint-disable-next-line @typescript-eslint/unbound-method -- always called with an explicit `this`
const { toString } = Function.prototype;

/** Whether a function can see a second argument. `length` misses one with a default, and rest parameters. */
export function takesSecondArgument(fn: AnyFunction): boolean {
  if (fn.length > 1) return true;
  const source = toString.call(fn);
  if (ONE_PLAIN_PARAMETER.test(source)) return false;
  if (READS_ARGUMENTS.test(source)) return true;
  let depth = 0;
  for (const [token] of source.matchAll(/\.\.\.|,(?!\s*\))|[()[\]{}]/g)) {
    if (token === ',' || token === '...') {
      if (depth === 1) return true;
    } else if ('([{'.includes(token)) depth++;
    else if (--depth === 0) break;
  }
  return false;
}

/** Whether the source of an arrow function shows that it makes no use of its first argument. */
export function ignoresFirstArgument(fn: (...parameters: never[]) => unknown): boolean {
  const source = String(fn);
  const name = /^\(?(\w+)\s*(?:,|\)?\s*=>)/.exec(source)?.[1];
  return name === undefined
    ? /^\(\)\s*=>/.test(source)
    : source.split(/\W+/).filter(word => word === name).length === 1;
}
