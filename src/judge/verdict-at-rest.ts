import { UNBOUNDED, floor } from '../host/fast-globals.js';
import { EXTENSION_FACTOR, PERIODIC_SHARE } from '../length/bounds.js';
import { verdictOf } from '../logic/explanation/verdict-of.js';
import type { Cause } from '../logic/explanation/verdict.js';
import { FALSE, INCONCLUSIVE, TRUE, isPast, type Kind } from '../logic/syntax/formula.js';
import { LAST_TICK } from '../prefix/prefix.js';
import type { Judgement } from '../run/trace.js';
import { withFields } from '../values/with-fields.js';
import { FormulaChecker, satisfied } from './formula-checker.js';

/** After this much effort, a residual that keeps changing is no longer expected to settle. */
const FIRST_TRY = 200;

/** Whether a failure comes from a timeout, future or past, that ran out between two ticks. */
function restsOnTimeout(cause: Cause, first: number, last: number, tickMs: number): boolean {
  const { kind, negated, deadline, witness, at, causes } = cause;
  if (causes.some(child => restsOnTimeout(child, first, last, tickMs))) return true;
  if (deadline === undefined || kind === 'next') return false;
  if (isPast(kind as Kind)) return witness === undefined && at.index >= first;
  // A duration is known to be over only one tick after its end.
  const over = deadline.index ?? floor(deadline.time! / tickMs) + 1;
  return (kind === 'eventually' || kind === 'until') !== negated && first <= over && over <= last + 1;
}

/**
 * How far a silence was read: until the formula's value on all of it was known; for as long as a periodic subject is
 * watched, since what a formula that takes the time will say cannot be known; or until that cost too much.
 */
type Reading = 'known' | 'watched' | 'given up';

function readSilence(checker: FormulaChecker, idleLetter: unknown, onlyTimeouts: boolean): Reading {
  const { evaluator, formula, settings } = checker;
  const mostEffort = EXTENSION_FACTOR * settings.maxQuietTicks;
  const holdsForEver = (): boolean | undefined => checker.attempt(() => evaluator.endInRepeats());
  const start = evaluator.effort;
  for (let nextTry = start + FIRST_TRY; evaluator.effort - start < mostEffort;) {
    checker.extend(idleLetter, UNBOUNDED);
    if (checker.done) return 'known';
    const { outlook } = evaluator;
    if (onlyTimeouts && !evaluator.awaitsTimeout) {
      if (evaluator.atEnd !== TRUE) holdsForEver();
      return 'known';
    }
    if (outlook === undefined) {
      if (evaluator.effort < nextTry) continue;
      if (checker.attempt(() => evaluator.tryToEndInRepeats()) ?? true) return 'known';
      nextTry += 3 * (nextTry - start);
      continue;
    }
    if (outlook.due <= LAST_TICK) {
      if (outlook.unpredictable && outlook.due - evaluator.consumed > mostEffort) break;
      continue;
    }
    if (!outlook.unpredictable) {
      holdsForEver();
      return 'known';
    }
    // A binder may have caught a time, from which one letter that repeats for ever would never move on.
    if (settings.quietTicks === 'auto' && (formula.hasBinder ? evaluator.atEnd === TRUE : holdsForEver()))
      return 'known';
    if (evaluator.effort - start >= settings.maxQuietTicks / PERIODIC_SHARE) return 'watched';
  }
  return 'given up';
}

/** A part of an `and` that the silence breaks without a timeout must not hide another part's timeout, so each is judged alone. */
function timeoutInAPart(
  { formula, word, settings }: FormulaChecker,
  restTicks: number,
  idleLetter: unknown,
): Judgement | undefined {
  if (formula.kind !== 'and' || !word.isWhole) return undefined;
  for (const part of formula.operands) {
    const alone = new FormulaChecker(part, word.upTo(restTicks), settings);
    alone.catchUp();
    const judgement = !alone.done && alone.levelAtEnd === TRUE ? judgeSilence(alone, idleLetter) : undefined;
    if (judgement?.truth === 'false') return judgement;
  }
  return undefined;
}

/**
 * The verdict on a subject that has come to rest: its word goes on with the idle letter for ever.
 * With `'auto'`, a verdict that is true at rest is overturned only by a timeout that runs out in the silence.
 */
export function judgeSilence(checker: FormulaChecker, idleLetter: unknown): Judgement {
  const { evaluator, formula, word, settings } = checker;
  const { atEnd: atRest, consumed: restTicks } = evaluator;
  const isAuto = settings.quietTicks === 'auto';
  const onlyTimeouts = isAuto && atRest === TRUE;
  evaluator.closePremises();
  if (onlyTimeouts && !formula.hasTimeout && !formula.hasBinder) return satisfied(word);

  // Where the silence changes nothing, the report ends where the subject did.
  const [unmet, refutation] = atRest === FALSE ? [evaluator.unfinished[0], verdictOf(evaluator)] : [];
  const asAtRest = (): Judgement => ({
    ...satisfied(word.upTo(restTicks)),
    ...(refutation && { truth: 'false', verdict: () => refutation }),
  });
  const reading = readSilence(checker, idleLetter, onlyTimeouts);
  const gaveUp = reading === 'given up';
  const watched = { from: restTicks - 1, length: evaluator.consumed - restTicks };
  // Otherwise the verdict would rest on what the last few ticks have begun.
  if (reading !== 'known') evaluator.ending = checker.valueAt(watched);
  const judgement = checker.judgement(gaveUp);
  if (checker.caseError) return isAuto && atRest !== INCONCLUSIVE ? asAtRest() : judgement;
  if (onlyTimeouts) {
    const cause = judgement.truth === 'false' && !gaveUp ? judgement.verdict()!.cause : undefined;
    if (cause && restsOnTimeout(cause, restTicks, word.length - 1, settings.tickMs)) return judgement;
    return (cause && timeoutInAPart(checker, restTicks, idleLetter)) ?? asAtRest();
  }
  const isSame = evaluator.atEnd === atRest && (atRest === TRUE || (unmet && evaluator.unfinished[0] === unmet));
  const result = isSame && !gaveUp ? asAtRest() : judgement;
  return reading === 'watched' ? withFields(result, { watchedSilence: watched.length }) : result;
}
