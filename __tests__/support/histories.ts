import * as fc from 'fast-check';
import { evaluate, prefixOf, runObservable } from 'rxjs-ltl';
import { casesUpTo } from './long-run';

/** Events of some kinds, as `{ kind, time }`. Gaps are small, so ties and events exactly on an edge are common. */
export const histories = (kinds, maxLength = 10) =>
  fc.array(fc.tuple(fc.constantFrom(0, 0, 0, 1, 1, 2, 3, 4), kinds), { maxLength, size: 'max' }).map(steps => {
    let time = 0;
    return steps.map(([gap, kind]) => ({ kind, time: (time += gap) }));
  });

/** The truth of a formula on a subject that passes the history through as its input, and then rests. */
export async function valueOnTicks(history, formula, subject = input => input) {
  const batches = {};
  for (const { kind, time } of history) (batches[time] ??= []).push(kind);
  const run = await runObservable(prefixOf(batches), subject, { quietTicks: 'forever', promises: false });
  return run.check(formula).value;
}

/** The same where each event is a letter of its own, as in a monitor, and a last one comes long afterwards. */
export function valueOnLetters(history, formula) {
  const word = [...history.map(({ kind, time }) => ({ input: [kind], time })), { input: [], time: 1000 }];
  return evaluate(formula, word, { time: ({ time }) => time }).value;
}

export const runs = numRuns => ({
  seed: Number(process.env.FORMULA_SEED ?? 1),
  numRuns: Number(process.env.FORMULA_RUNS ?? casesUpTo(numRuns)),
});
