import * as fc from 'fast-check';
import { explore, forAllObservable, not, runObservable } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';
import { build, formulas, holdsAfter, inputOf, pipelineOf, settlesAt, subjects } from '../support/watch-model';

const seed = Number(process.env.FORMULA_SEED ?? 1);
const runsOr = numRuns => ({ seed, numRuns: Number(process.env.FORMULA_RUNS ?? casesUpTo(numRuns)) });
/** Long enough for any two periods to meet, and for every deadline. */
const CYCLE = 40 * 40 + 2 * 700;
/** Three operators without a deadline leave an eighth of a watch to the innermost. */
const enoughFor = subject => 8 * (settlesAt(subject) + CYCLE);
const FLIPPED = { true: 'false', false: 'true', inconclusive: 'inconclusive' };

test('a check is wrong only about what lies beyond the watch that it reports', () =>
  fc.assert(
    fc.asyncProperty(subjects, formulas, fc.nat(), async (subject, formula, seed) => {
      const scenario = explore(fc.constant(inputOf(subject)), pipelineOf(subject));
      const { passed, watched, counts } = await scenario.check(build(formula), {
        seed,
        numRuns: 1,
        endOnFailure: true,
      });
      expect(counts.inconclusive).toBe(0);
      const truth = holdsAfter(formula, subject, Math.min(100 * (watched?.max ?? Infinity), 12 * enoughFor(subject)));
      // No subject here needs longer than the large bound, so a failure is never wrong.
      if (!passed || !(watched?.max < enoughFor(subject))) expect(passed).toBe(truth);
    }),
    runsOr(8),
  ));

test('a case with a short watch and full patience fails only if a watch a hundred times longer does', () =>
  fc.assert(
    fc.asyncProperty(subjects, formulas, async (subject, formula) => {
      const options = { quietTicks: 'forever', promises: false };
      const scenario = forAllObservable(fc.constant(inputOf(subject)), pipelineOf(subject), options);
      const { passed, watched } = await scenario.check(build(formula), { numRuns: 1, endOnFailure: true });
      if (!passed) expect(holdsAfter(formula, subject, 12 * enoughFor(subject))).toBe(false);
      else if (!(watched?.max < enoughFor(subject)))
        expect(holdsAfter(formula, subject, 12 * enoughFor(subject))).toBe(true);
    }),
    runsOr(25),
  ));

test('at any one watch, a formula and its negation have opposite verdicts', () =>
  fc.assert(
    fc.asyncProperty(subjects, formulas, fc.nat(3000), async (subject, formula, ms) => {
      const run = await runObservable(inputOf(subject), pipelineOf(subject), { watchFor: { ms }, promises: false });
      expect(run.check(not(build(formula))).value).toBe(FLIPPED[run.check(build(formula)).value]);
    }),
    runsOr(150),
  ));
