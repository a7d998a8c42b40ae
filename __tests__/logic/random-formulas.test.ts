import * as fc from 'fast-check';
import {
  always,
  and,
  evaluate,
  eventually,
  explain,
  next,
  nextForm,
  not,
  or,
  release,
  safeWordLength,
  until,
} from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';
import { build, evaluateTimed, letters, syntax, words } from '../support/random-formulas';
import { reference } from '../support/reference';

const settings = (numRuns: number) => ({
  seed: Number(process.env.FORMULA_SEED ?? 1),
  numRuns: Number(process.env.FORMULA_RUNS ?? casesUpTo(numRuns)),
});
const counted = syntax({ depth: 3, timeouts: fc.integer({ min: 1, max: 4 }) });

const agreesWithReference = (formulas, someWords, numRuns) =>
  fc.assert(
    fc.property(
      formulas,
      someWords,
      (formula, word) => evaluateTimed(build(formula), word).value === reference(formula, word),
    ),
    settings(numRuns),
  );

describe('progression agrees with the reference evaluator', () => {
  test('on any formula', () => agreesWithReference(syntax(), words(), 4000));

  test('on past operators inside binders', () => {
    const atEveryInstant = fc.tuple(
      fc.constantFrom('bind', 'consume'),
      syntax({ depth: 3, future: false }),
      fc.nat(12),
    );
    agreesWithReference(
      atEveryInstant.map(([op, body, later]) => ({
        op: 'next',
        timeout: later + 1,
        of: [{ op, of: [{ op: 'always', timeout: 3, of: [body] }] }],
      })),
      words(),
      2000,
    );
  });

  test('on nested windows over long words, where obligations merge', () => {
    const nested = fc.tuple(fc.constantFrom('always', 'eventually'), syntax({ depth: 3, past: false, binders: false }));
    agreesWithReference(
      nested.map(([op, body]) => ({ op, of: [body], timeout: 12 })),
      words(14),
      4000,
    );
  });

  test('when many letters in a row have changed the residual, and later ones may not', () => {
    const busy = Array.from({ length: 80 }, () => ({ letter: 'a', time: 0 }));
    const onA = {
      op: 'or',
      of: [
        { op: 'isNot', value: 'a' },
        {
          op: 'next',
          timeout: 2,
          of: [
            {
              op: 'or',
              of: [
                { op: 'is', value: 'a' },
                { op: 'isNot', value: 'a' },
              ],
            },
          ],
        },
      ],
    };
    agreesWithReference(
      syntax({ depth: 2 }).map(body => ({
        op: 'always',
        of: [{ op: 'and', of: [onA, { op: 'or', of: [{ op: 'is', value: 'a' }, body] }] }],
      })),
      words(14).map(word => [...busy, ...word]),
      1000,
    );
  });

  test('on one operand under several timeouts', () => {
    const window = operand =>
      fc.record({
        op: fc.constantFrom('always', 'eventually', 'next'),
        timeout: fc.integer({ min: 1, max: 7 }),
        of: operand.map(of => [of]),
      });
    const pair = operand => fc.record({ op: fc.constantFrom('and', 'or'), of: fc.tuple(operand, operand) });
    const inner = window(fc.constant({ op: 'isNot', value: 'c' }));
    const triggered = fc.tuple(letters, pair(fc.oneof(inner, window(inner), window(pair(inner)))));
    agreesWithReference(
      triggered.map(([value, body]) => ({
        op: 'always',
        timeout: 15,
        of: [{ op: 'or', of: [{ op: 'is', value }, body] }],
      })),
      words(14),
      3000,
    );
  });
});

test('a verdict that comes early stands whatever follows, and any but true has a cause', () =>
  fc.assert(
    fc.property(syntax(), words(), (formula, word) => {
      const verdict = evaluateTimed(build(formula), word);
      expect(reference(formula, word.slice(0, verdict.consumed))).toBe(verdict.value);
      if (verdict.value === 'true' || verdict.consumed === 0) return;
      expect(explain(verdict)).toMatch(/\n.*(At|From) \d+ ms/);
      expect(explain(verdict)).not.toMatch(/undefined|NaN/);
    }),
    settings(1500),
  ));

test('a formula and its next form have the same verdict (Theorem 2)', () =>
  fc.assert(
    fc.property(
      counted,
      words(),
      (formula, word) => evaluateTimed(nextForm(build(formula)), word).value === reference(formula, word),
    ),
    settings(1000),
  ));

test('unrolling one instant at a time agrees with the explicit next form (Theorem 1)', () => {
  const unrolled = {
    until: (a, b, t) => (t === 1 ? b : or(b, and(a, next(unrolled.until(a, b, t - 1))))),
    release: (a, b, t) => (t === 1 ? b : or(and(a, b), and(b, next(unrolled.release(a, b, t - 1))))),
  };
  fc.assert(
    fc.property(counted, counted, fc.integer({ min: 1, max: 4 }), words(), (first, second, timeout, word) => {
      const [a, b] = [build(first), build(second)];
      expect(evaluateTimed(unrolled.until(a, b, timeout), word).value).toBe(
        evaluateTimed(nextForm(until(a, b, timeout)), word).value,
      );
      expect(evaluateTimed(unrolled.release(a, b, timeout), word).value).toBe(
        evaluateTimed(nextForm(release(a, b, timeout)), word).value,
      );
    }),
    settings(300),
  );
});

test('negation swaps always with eventually, and until with release', () =>
  fc.assert(
    fc.property(counted, counted, fc.constantFrom(3, { ms: 2 }, undefined), words(), (first, second, timeout, word) => {
      const [a, b] = [build(first), build(second)];
      const value = formula => evaluateTimed(formula, word).value;
      expect(value(not(always(a, timeout)))).toBe(value(eventually(not(a), timeout)));
      expect(value(not(until(a, b, timeout)))).toBe(value(release(not(a), not(b), timeout)));
    }),
    settings(300),
  ));

test('a word of the safe length is never inconclusive', () =>
  fc.assert(
    fc.property(
      syntax({ depth: 3, timeouts: fc.integer({ min: 1, max: 4 }), binders: false }),
      fc.array(letters, { minLength: 20, maxLength: 20 }),
      (tree, word) => {
        const formula = build(tree);
        return evaluate(formula, word.slice(0, safeWordLength(formula))).value !== 'inconclusive';
      },
    ),
    settings(1000),
  ));
