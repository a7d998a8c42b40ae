import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, and, eventually, implies, next, not, rules, until } from 'rxjs-ltl/logic';
import { finalVerdict } from '../../src/judge/final-verdict';
import { FormulaChecker } from '../../src/judge/formula-checker';
import { FormulaJudge } from '../../src/judge/formula-judge';
import { Coverage } from '../../src/logic/evaluation/coverage';
import { prefixOf } from '../../src/prefix/sparse';
import { OBSERVABLES } from '../../src/run/modes/observables';
import { resolveSettings } from '../../src/run/options';
import { Word } from '../../src/run/word';
import { casesUpTo } from '../support/long-run';

describe('the checker', () => {
  const is = letter => each => each === letter;
  const never = () => false;

  function checkerOf(formula, letters = '', quietTicks = 'forever') {
    const word = new Word();
    for (const letter of letters) word.extendTo(word.length + 1, letter);
    return new FormulaChecker(and(formula), word, resolveSettings('test', OBSERVABLES, { quietTicks }));
  }

  /** Gives a checker stretches of idle letters, some ticks at a time, until it is done. */
  function feed(checker, method, stretches) {
    let end = 0;
    for (const [letter, ticks] of stretches) {
      end += ticks;
      while (!checker.done && checker.word.length < end) checker[method](letter, end - checker.word.length);
    }
    checker.catchUp();
    return [checker.judgement(false).truth, checker.word.length];
  }

  test('idle letters that are read lazily give the same verdict, in the same tick', () => {
    const formulas = fc.constantFrom(
      eventually(is('b'), 12),
      eventually(is('b'), { ms: 12 }),
      always(is('a')),
      always(implies(is('a'), eventually(is('b'), { ms: 9 }))),
      until(is('a'), next(is('b'), 7)),
      always((_, time) => time < 15),
    );
    const stretches = fc.array(fc.tuple(fc.constantFrom(...'aaaab'), fc.integer({ min: 1, max: 4 })), {
      size: 'max',
      maxLength: 15,
    });
    const property = fc.property(formulas, stretches, (formula, each) => {
      expect(feed(checkerOf(formula), 'extendLazily', each)).toEqual(feed(checkerOf(formula), 'extend', each));
    });
    fc.assert(property, { numRuns: casesUpTo(1000, 100) });
  });

  test('a steady letter is read a few times, however many ticks it is given for one by one', () => {
    let reads = 0;
    const checker = checkerOf(eventually(() => ++reads < 0, 1e6));
    feed(checker, 'extendLazily', Array(500).fill(['a', 1]));
    expect([reads < 20, checker.effort < 50]).toEqual([true, true]);
  });

  test('a checker that turns out to be done adds no idle letter', () => {
    const checker = checkerOf(always(is('a')), 'ab');
    checker.extendLazily('a', 5);
    expect([checker.word.length, checker.judgement(false).truth]).toEqual([2, 'false']);
  });

  test('a checker that lets go of letters reads them first, and reads on after them', () => {
    const checker = checkerOf(eventually(is('x')), 'abcdef');
    checker.forgetAfter(2);
    checker.word.extendTo(7, 'x');
    checker.catchUp();
    expect([checker.word.letters.join(''), checker.judgement(false).verdict().consumed]).toEqual(['abfx', 7]);
  });

  test('catching up stops at a bound on effort', () => {
    const checker = checkerOf(
      always((_, time) => time >= 0),
      'a'.repeat(50),
    );
    checker.catchUp(20);
    expect(checker.effort).toBe(20);
  });

  describe('the final verdict', () => {
    const verdictOf = (formula, end, quietTicks) => {
      const { truth, cut } = finalVerdict(checkerOf(formula, 'aaaa', quietTicks), { cut: false, ...end });
      return `${truth}${cut ? ', cut' : ''}`;
    };
    const [holds, missing, pending, broken] = [always(is('a')), eventually(never), eventually(never, 9), not(is('a'))];
    const judged = { from: 0, length: 3 };

    test.each([
      [{ hasInputLeft: true }, 'inconclusive, cut', 'inconclusive, cut', 'inconclusive, cut'],
      [{}, 'true', 'false', 'inconclusive'],
      [{ cut: true }, 'true, cut', 'false, cut', 'inconclusive, cut'],
      [{ idleLetter: 'a' }, 'true', 'false', 'false'],
      [{ watch: { judged } }, 'true', 'false, cut', 'inconclusive, cut'],
      [{ watch: { judged }, cut: true }, 'true, cut', 'false, cut', 'inconclusive, cut'],
      [{ watch: { judged, awaitedMs: 5 } }, 'true', 'inconclusive, cut', 'inconclusive, cut'],
      [{ watch: { judged, isExact: true } }, 'true', 'false', 'inconclusive, cut'],
      [{ watch: { judged, isSpent: true } }, 'true', 'false', 'inconclusive, cut'],
    ])('after %j, on what holds, is missing, has a deadline or is broken', (end, ...expected) =>
      expect([holds, missing, pending, broken].map(formula => verdictOf(formula, end))).toEqual([...expected, 'false']),
    );

    test('after a number of quiet ticks reads no silence', () =>
      expect(verdictOf(pending, { idleLetter: 'a' }, 3)).toBe('inconclusive'));

    test('lists what is undecided only if that is why it is inconclusive', () => {
      const undecided = formula => finalVerdict(checkerOf(formula, 'aa'), {}).undecided?.length;
      expect([pending, missing].map(undecided)).toEqual([1, undefined]);
    });

    test('is none if the formula throws, and the error is blamed on the test, in its tick', () => {
      const checker = checkerOf(
        always(letter => letter === 'a' || JSON.parse('{')),
        'aab',
      );
      const { truth, cut, caseError, verdict } = finalVerdict(checker, { cut: true });
      expect([truth, cut, verdict()]).toEqual([undefined, false, undefined]);
      expect(caseError).toMatchObject({ error: { name: 'SyntaxError' }, tick: 2, inTest: true });
    });
  });
});

describe('the judge', () => {
  const running = { cancelled: false };
  const yes = () => true;
  const no = () => false;
  const fail = message => () => {
    throw new Error(message);
  };
  const caseOf = (input = [[1], [2]], options = {}) => ({
    input,
    length: {},
    settings: resolveSettings('test', OBSERVABLES, { quietTicks: 0, ...options }),
  });
  const judgeOf = (formula, { subject = rx.identity, strict = false, situations = undefined } = {}) =>
    new FormulaJudge(subject, and(formula), strict, situations);

  test.each([
    ['is true', always(yes), 'passed', 'passed'],
    ['is false', always(no), 'failed', 'failed'],
    ['is inconclusive', eventually(no, 9), 'passed', 'failed'],
    ['throws', always(fail('formula')), 'failed', 'failed'],
    ['meets an fc.pre', always(() => (fc.pre(false), true)), 'skipped', 'skipped'],
  ])('the status of a case whose formula %s, by default and if inconclusive fails', async (_, formula, ...statuses) => {
    const outcomes = [false, true].map(strict => judgeOf(formula, { strict }).judge(caseOf(), running));
    expect((await Promise.all(outcomes)).map(({ status }) => status)).toEqual(statuses);
  });

  test('an error in tearing down takes the place of a verdict, but not of an error of the formula', async () => {
    const subject = (input, { onTeardown }) => (onTeardown(fail('subject')), input);
    const errorOf = async formula => {
      const { trace } = await judgeOf(formula, { subject }).judge(caseOf(), running);
      return [trace.truth, trace.cut, trace.caseError.error.message];
    };
    expect(await errorOf(always(yes))).toEqual([undefined, false, 'subject']);
    expect(await errorOf(always(fail('formula')))).toEqual([undefined, false, 'formula']);
  });

  test('a case that is only recorded passes, and has all of its letters', async () => {
    const judge = judgeOf(no);
    for (const { status, trace } of [judge.recordAtOnce(caseOf()), await judge.record(caseOf(), running)])
      expect([status, trace.truth, trace.word.length]).toEqual(['passed', undefined, 2]);
  });

  describe('the durations of a formula', () => {
    test('are in ticks, rounded up, and "less than a second" is about a second', () => {
      const durationsOf = (tickMs, timeout) => judgeOf(eventually(no, timeout)).durations(tickMs);
      const timeouts = [9, { ms: 999 }, { ms: 998 }];
      expect([1, 100].map(tickMs => timeouts.flatMap(timeout => durationsOf(tickMs, timeout)))).toEqual([
        [9, 1000, 998],
        [9, 10, 10],
      ]);
    });

    test('include those of the keys that a pilot had', () => {
      const judge = judgeOf(
        rules.perKey(
          l => l.input,
          key => eventually(no, 10 * Number(key)),
        ),
      );
      expect([judge.durations(1), judge.durations(1, judge.recordAtOnce(caseOf()).trace)]).toEqual([[], [10, 20]]);
    });
  });

  test('a formula must step if it reads every idle tick of a long run, and goes on', () => {
    const mustStep = (formula, input) => judgeOf(formula).mustStep(judgeOf(formula).recordAtOnce(caseOf(input)).trace);
    const timed = always((_, time) => time >= 0);
    const long = prefixOf({ 1e6: [1] });
    const crowded = prefixOf(Object.fromEntries(Array.from({ length: 100 }, (_, index) => [10 * index, [1]])));
    expect([always(yes), timed, always(no)].map(formula => mustStep(formula, long))).toEqual([false, true, false]);
    expect([prefixOf({ 200: [1] }), crowded].map(input => mustStep(timed, input))).toEqual([false, false]);
  });

  describe('the situations of mustReach', () => {
    const generated = tried => ({ ...tried, origin: {} });
    async function reached(picks, { tried = generated(caseOf()), subject = rx.identity, counts = true } = {}) {
      const situations = new Map(Object.entries(picks).map(([owner, pick]) => [owner, { owner, pick }]));
      return (
        await judgeOf(always(yes), { subject, situations }).judge(tried, running, counts ? new Coverage() : undefined)
      ).reached;
    }
    const picks = { first: l => l.input.includes(1), last: l => l.output.filter(n => n === 2), none: no };

    test('are looked for at each event of a generated case that counts', async () => {
      expect(await reached(picks)).toEqual(['first', 'last']);
      expect([await reached(picks, { tried: caseOf() }), await reached(picks, { counts: false })]).toEqual([
        undefined,
        undefined,
      ]);
    });

    test('are not asked again once they have happened', async () => {
      const early = jest.fn(yes);
      await reached({ early, none: no });
      expect(early).toHaveBeenCalledTimes(1);
    });

    test('see records as they were emitted', async () => {
      const subject = input =>
        input.pipe(
          rx.mergeMap(n => {
            const record = { n };
            return rx.concat(
              [record],
              rx.defer(() => ((record.n = 0), [])),
            );
          }),
        );
      const has = n => l => l.output.some(record => record.n === n);
      expect(await reached({ emitted: has(1), changed: has(0) }, { subject })).toEqual(['emitted']);
    });

    test('throw the first error of their functions, with its cause', async () => {
      await expect(reached({ one: fail('first'), other: fail('second') })).rejects.toMatchObject({
        message: expect.stringMatching(/^one /),
        cause: { message: 'first' },
      });
      await expect(reached({ wrong: () => 5 })).rejects.toThrow(TypeError);
    });
  });

  test('a mistake in the formula is thrown, not reported', () =>
    expect(judgeOf(rules.never(() => 5)).judge(caseOf(), running)).rejects.toThrow('an array or a boolean'));

  test('an error of the subject leaves no verdict, and the letters up to it', async () => {
    const subject = rx.map(n => (n === 2 ? fail('subject')() : n));
    const { status, trace } = await judgeOf(always(yes), { subject }).judge(caseOf([[1], [2], [3]]), running);
    expect([status, trace.truth, trace.verdict(), trace.word.length]).toEqual(['failed', undefined, undefined, 2]);
  });
});
