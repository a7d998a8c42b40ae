import { of } from 'rxjs';
import * as ltl from 'rxjs-ltl';

const p = () => true;
const run = formula => () => ltl.evaluate(formula, [1, 2]);
const thrownBy = action => {
  try {
    action();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
  return 'nothing was thrown';
};

test.each([0, -1, 1.5, NaN, Infinity, '3', null])('a timeout of %p is a RangeError', timeout => {
  for (const operator of ['always', 'eventually', 'once', 'historically'])
    expect(() => ltl[operator](p, timeout)).toThrow(RangeError);
  for (const operator of ['until', 'release', 'since', 'soFar'])
    expect(() => ltl[operator](p, p, timeout)).toThrow(`${operator}: the timeout`);
});

test('each mistake gets its cause and its cure', () => {
  const mistakes = [
    () => ltl.always(p, 0),
    () => ltl.always(p, { ms: -1 }),
    () => ltl.always(p, { ms: NaN }),
    () => ltl.always(p, { seconds: 1 }),
    () => ltl.always(p, ltl.now(p)),
    () => ltl.always(true),
    () => ltl.and(p, { kind: 'and' }),
    () => ltl.and(p, { atEnd: 2 }),
    () => ltl.next(p, -1),
    () => ltl.named(p, 'name'),
    () => ltl.named('name'),
    () => ltl.solved(1),
    () => ltl.now(1),
    () => ltl.at(1, p),
    () => ltl.at(p, 1),
    () => ltl.passes(1),
    () => ltl.containsRecord([], 1),
    () => ltl.sameSet([], p),
    () => ltl.sameRecords(p, []),
    () => ltl.bind(1),
    () => ltl.everyRecord(1, p),
    () => ltl.someRecord(1, p),
    () => ltl.soFar(1, p),
    () => ltl.soFar(p, 1),
    () => ltl.once(ltl.not(ltl.eventually(p))),
    () => ltl.previous(ltl.consume(p)),
    run(ltl.once(ltl.bind(() => ltl.next(p)))),
    run(l => l),
    run(() => ltl.now(p)),
    run(async () => Promise.reject(new Error('late'))),
    run(ltl.passes(async () => undefined)),
    run(ltl.passes(() => false)),
    run(ltl.bind(() => undefined)),
    run(ltl.everyRecord(l => l, p)),
    run(ltl.containsRecord(l => l, 1)),
    run(ltl.soFar(l => l, p)),
    run(ltl.bind(() => ltl.soFar(l => l, p))),
    () => ltl.evaluate(p, of(1)),
    () => ltl.evaluate(1, []),
    () => ltl.evaluate(p, [], { clock: p }),
    () => ltl.evaluate(p, [], { time: 1 }),
    () => ltl.evaluate(p, [], { history: -1 }),
    () => ltl.monitor(p, { maxPending: 0 }),
    () => ltl.monitor(p, { clock: p }),
    () => ltl.monitor(1),
    () => ltl.evaluate(ltl.always(p), [5, 4], { time: l => l }),
    () => ltl.evaluate(ltl.always(p), [5, NaN], { time: l => l }),
    () => ltl.explain({}),
    () => ltl.formatFormula(1),
    () => ltl.safeWordLength(1),
    () => ltl.nextForm(1),
    () => ltl.nextForm(ltl.always(p)),
    () => ltl.nextForm(ltl.eventually(p, { ms: 1 })),
    () => ltl.nextForm(ltl.until(p, p, 10_000)),
  ];
  expect(mistakes.map(thrownBy)).not.toContain('nothing was thrown');
  expect(mistakes.map(thrownBy).join('\n')).toMatchSnapshot();
});

test('times may start below zero, and repeat', () => {
  expect(ltl.evaluate(ltl.always(p), [-5, -5, 0], { time: l => l }).value).toBe('true');
});
