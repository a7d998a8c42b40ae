import * as fc from 'fast-check';
import * as ltl from 'rxjs-ltl';

// A formula as plain data: { op, of: operands, timeout, value }. Letters are 'a', 'b' or 'c'.
export const letters = fc.constantFrom('a', 'b', 'c');

const counts = fc.integer({ min: 1, max: 6 });
const anyTimeout = fc.oneof(
  counts,
  fc.nat(6).map(ms => ({ ms })),
  fc.constant(undefined),
);
export const plainLeaves = fc.oneof(
  { weight: 8, arbitrary: letters.map(value => ({ op: 'is', value })) },
  { weight: 4, arbitrary: letters.map(value => ({ op: 'isNot', value })) },
  { weight: 2, arbitrary: fc.constant({ op: 'isBound' }) },
  { weight: 1, arbitrary: fc.boolean().map(value => ({ op: 'solved', value })) },
);

export function syntax({
  depth = 4,
  timeouts = anyTimeout,
  past = true,
  future = true,
  binders = true,
  leaves = plainLeaves,
} = {}) {
  if (depth === 0) return leaves;
  const sub = syntax({ depth: depth - 1, timeouts, past, future, binders, leaves });
  const node = (ops, arity, timeout = fc.constant(undefined), operand = sub) =>
    fc
      .tuple(fc.constantFrom(...ops), fc.array(operand, { minLength: arity, maxLength: arity }), timeout)
      .map(([op, of, timeout]) => ({ op, of, timeout }));
  const choices = [leaves, node(['not', 'named'], 1), node(['and', 'or', 'implies'], 2), node(['and', 'or'], 3)];
  if (binders) choices.push(node(['bind', 'everyRecord', 'someRecord', ...(future ? ['consume'] : [])], 1));
  if (future) {
    choices.push(node(['next'], 1, counts), node(['until', 'release'], 2, timeouts));
    choices.push(node(['always', 'eventually'], 1, timeouts), node(['always', 'eventually'], 1, timeouts));
  }
  if (past) {
    const earlier = future ? syntax({ depth: depth - 1, timeouts, future: false, binders, leaves }) : sub;
    choices.push(
      fc.oneof(
        node(['previous'], 1, undefined, earlier),
        node(['once', 'historically'], 1, timeouts, earlier),
        node(['since'], 2, timeouts, earlier),
        node(['soFar'], 0, timeouts),
      ),
    );
  }
  return fc.oneof(...choices);
}

/** Words of { letter, time }, with runs of one letter so that obligations stay pending. */
export const words = (maxLength = 8) =>
  fc.array(fc.tuple(letters, fc.integer({ min: 1, max: 4 }), fc.nat(3)), { maxLength, size: 'max' }).map(runs => {
    let time = 0;
    return runs.flatMap(([letter, length, gap]) => Array.from({ length }, () => ({ letter, time: (time += gap) })));
  });

export const recordsOf = letter => ({ a: [], b: ['b'], c: ['a', 'c'] })[letter];
export const hasEvenLength = records => records.length % 2 === 0;

// One function for each test, so that equal atoms can merge.
const is = { a: l => l === 'a', b: l => l === 'b', c: l => l === 'c' };
const isNot = { a: l => l !== 'a', b: l => l !== 'b', c: l => l !== 'c' };

/** With `read`, the formula is about letters from which that function reads one of ours. */
export function build({ op, of = [], timeout, value }, bound = 'a', read?) {
  const on = fn => (read ? letter => fn(read(letter)) : fn);
  const operands = () => of.map(operand => build(operand, bound, read));
  if (op === 'is' || op === 'isNot' || op === 'isBound')
    return ltl.now(on((op === 'isNot' ? isNot : is)[value ?? bound]));
  if (op === 'isFresh') return ltl.now(letter => letter === bound);
  if (op === 'isEarly') return ltl.now((_, time) => time % 7 < 3);
  if (op === 'solved') return ltl.solved(value);
  if (op === 'named') return ltl.named('name', ...operands());
  if (op === 'soFar') return ltl.soFar(on(recordsOf), hasEvenLength, timeout);
  if (op === 'bind' || op === 'consume') return ltl[op](on(letter => build(of[0], letter, read)));
  if (op === 'everyRecord' || op === 'someRecord') return ltl[op](on(recordsOf), record => build(of[0], record, read));
  return ltl[op](...operands(), ...(timeout === undefined ? [] : [timeout]));
}

export const evaluateTimed = (formula, word) =>
  ltl.evaluate(
    formula,
    word.map(({ letter }) => letter),
    { time: (_, index) => word[index].time },
  );
