const assert = require('node:assert');
const { from, map, range, reduce, tap } = require('rxjs');
const {
  always,
  and,
  eventually,
  historically,
  implies,
  monitor,
  next,
  once,
  rules,
  since,
  until,
} = require('rxjs-ltl/logic');
const { ratioRow, sideBySide } = require('./measure.cjs');

const byIndex = { time: (_, index) => index };
const p = letter => letter.p;
const q = letter => letter.q;
const notQ = letter => !letter.q;
const alive = letter => letter.alive;

const letterAt = (index, period) => ({ p: index % 97 !== 0, q: index % period === period - 1, alive: true });

/** p on nearly every letter, and q as late as a timeout of `period` allows, so that the most obligations are pending. */
const word = (period, length = 300_000) => Array.from({ length }, (_, index) => letterAt(index, period));

function lastOf(observable) {
  let last;
  observable.subscribe(value => (last = value));
  return last;
}

function monitoring(formula, letters, value = 'true') {
  const run = () => {
    const verdict = lastOf(from(letters).pipe(monitor(formula, byIndex)));
    return `${verdict.value} ${verdict.consumed}`;
  };
  return { run, expected: `${value} ${letters.length}` };
}

const response = timeout => always(implies(p, eventually(q, timeout)));

const FORMULAS = [
  ['eventually(q, T)', t => eventually(q, t), 'true'],
  ['until(alive, q, T)', t => until(alive, q, t), 'true'],
  ['always(alive, T)', t => always(alive, t), 'inconclusive'],
  ['eventually(always(alive, T), T)', t => eventually(always(alive, t), t), 'inconclusive'],
  ['eventually(always(notQ, T / 2), T)', t => eventually(always(notQ, t / 2), t), 'inconclusive'],
  ['next(alive, T)', t => next(alive, t), 'inconclusive'],
  ['eventually(q, { ms: T })', t => eventually(q, { ms: t }), 'true'],
  ['once(notQ, T)', t => once(notQ, t), 'true'],
  ['historically(alive, { ms: T })', t => historically(alive, { ms: t }), 'true'],
  ['since(alive, notQ, T)', t => since(alive, notQ, t), 'true'],
];

function byHand(letters, timeout) {
  const step = (state, letter, index) => {
    if (state.deadline === undefined && p(letter)) state.deadline = index + timeout - 1;
    if (q(letter)) state.deadline = undefined;
    else if (state.deadline === index) state.failed = true;
    return state;
  };
  const run = () => lastOf(from(letters).pipe(reduce(step, { deadline: undefined, failed: false })));
  return { run: () => !run().failed, expected: true };
}

function heapAtMillions() {
  const heaps = [];
  const sample = index => {
    if (index !== 1e6 - 1 && index !== 1e7 - 1) return;
    globalThis.gc();
    heaps.unshift(process.memoryUsage().heapUsed / 2 ** 20);
  };
  const letters = range(0, 1e7).pipe(
    tap(sample),
    map(index => letterAt(index, 1000)),
  );
  assert.deepStrictEqual(lastOf(letters.pipe(monitor(response(1000), byIndex))), { value: 'true', consumed: 1e7 });
  return heaps;
}

/** Each letter has a request, and the answer to the one `pending` letters earlier. */
function pendingRequests(pending) {
  const length = 200_000;
  const [requests, answers] = [n => (n < length - pending ? [n] : []), n => (n >= pending ? [n - pending] : [])];
  const all = ['eachAnswered', 'onlyAnswers', 'inOrder'].map(name => rules[name](requests, answers));
  return monitoring(
    and(...all),
    Array.from({ length }, (_, n) => n),
  );
}

module.exports = async function logic() {
  ratioRow('Heap of the response monitor after 10 million letters, against 1 million', heapAtMillions(), 1.1, 'MB');
  const [long, short] = [word(1000), word(10)];
  ratioRow(
    'The response monitor, against a hand-written `reduce`',
    await sideBySide([monitoring(response(1000), long), byHand(long, 1000)]),
    5,
  );
  ratioRow(
    'The same with q on every tenth letter',
    await sideBySide([monitoring(response(1000), short), byHand(short, 1000)]),
    5,
  );
  ratioRow(
    '`eachAnswered`, `onlyAnswers` and `inOrder`, with 10,000 requests pending against 100',
    await sideBySide([pendingRequests(10_000), pendingRequests(100)]),
    2,
  );
  for (const [name, conclusion, value] of FORMULAS) {
    const formula = timeout => always(implies(p, conclusion(timeout)));
    const times = await sideBySide([monitoring(formula(1000), long, value), monitoring(formula(10), short, value)]);
    ratioRow(`\`${name}\`, T = 1000 against 10`, times, 1.5);
  }
};
