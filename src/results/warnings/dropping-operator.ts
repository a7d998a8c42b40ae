const CALL = /^[.\s]*(?:assert|check)\(\s*/;
const VARIABLE = /^(\w+)\s*[,)]/;
/** Comments, strings and escaped characters come first, so that nothing inside them counts. */
const TOKEN = /\\.|\/\/.*|\/\*[^]*?\*\/|(['"`])(?:\\[^]|(?!\1)[^\\])*\1|\s*(?:&&|\|\||=>|\?\.?)\s*|[\n;,()[\]{}]/g;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** The operators of the expression that a text begins with, outside its brackets, up to one of some ends. */
function outerOperators(source: string, ends: string): string[] {
  const open: string[] = [];
  const operators: string[] = [];
  for (const [text] of source.matchAll(TOKEN)) {
    const token = text.trim() || text;
    if (token in CLOSERS) open.push(CLOSERS[token]);
    else if (open.length === 0 && ends.includes(token)) return operators;
    else if (')]}'.includes(token) && open.pop() !== token) return [];
    else if (open.length === 0 && /^(&&|\|\||=>|\?|,)$/.test(token)) operators.push(token);
  }
  return [];
}

const areAll = (operator: string, operators: readonly string[]): boolean =>
  operators.length > 0 && operators.every(each => each === operator);

/**
 * The operator that dropped a formula, if the source at a call of `assert` or `check` shows one: the argument is
 * `a && b`, `(a, b)`, or a constant that was declared as `a && b`.
 */
export function droppingOperator(before: string, after: string): string | undefined {
  const call = CALL.exec(after);
  if (call === null) return undefined;
  const argument = after.slice(call[0].length);
  const name = VARIABLE.exec(argument)?.[1];
  if (name !== undefined) {
    // Any later mention may be a parameter or a variable that hides the constant.
    const last = [...before.matchAll(new RegExp(`(const\\s+)?\\b${name}\\b(\\s*=\\s*)?`, 'g'))].at(-1);
    const value = last?.[1] && last[2] ? before.slice(last.index + last[0].length) : '';
    return areAll('&&', outerOperators(value, ';,\n')) ? '&&' : undefined;
  }
  const operators = outerOperators(argument, ',)');
  if (areAll('&&', operators)) return '&&';
  const isInParentheses = operators.length === 0 && argument.startsWith('(');
  return isInParentheses && areAll(',', outerOperators(argument.slice(1), ')')) ? 'A comma' : undefined;
}
