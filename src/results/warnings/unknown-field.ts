import { isFakeEvent } from '../../fakes/fake-kinds.js';
import { siteOf } from '../../host/call-site.js';
import { FormulaChecker } from '../../judge/formula-checker.js';
import type { Node } from '../../logic/syntax/formula.js';
import { cureForRead, placeOf } from '../../logic/syntax/letter-reads.js';
import { printKey } from '../../printing/print.js';
import { Word } from '../../run/word.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { ignoresFirstArgument } from '../../values/function-parameters.js';
import { isArray } from '../../values/kinds.js';
import { warning, type Warning } from '../../warnings/warning.js';
import { FieldSpy, type Miss } from '../field-spy.js';

/** How much is read of the sample cases, and how much evaluating each may take. Stand-ins are slow. */
const MOST_READS = 1500;
const MOST_STRETCHES = 100;
const MOST_EFFORT = 300;
/** Shorter names are too often alike on purpose: `id` and `ids`; and with one letter replaced, `data` and `date`. */
const SHORTEST_NAME = 4;
const SHORTEST_WITH_REPLACEMENT = 6;
const OPTIONAL_PARTS = ['services', 'holdings', 'open', 'openCalls', 'connected'];
/** The parts of a letter whose fields are the names of streams or fakes. */
const BY_NAME = /^l(\.latest|\.ended)?\.(input|output|services|subscribers)$/;

/** Whether two names differ by their case and one slip: a letter that is added, left out, swapped or replaced. */
function isSlip(written: string, meant: string): boolean {
  const [longer, shorter] = [written.toLowerCase(), meant.toLowerCase()].sort((a, b) => b.length - a.length);
  if (longer === shorter) return true;
  if (longer.length < SHORTEST_NAME) return false;
  let at = 0;
  while (longer[at] === shorter[at]) at++;
  if (longer.length > shorter.length) return longer.slice(at + 1) === shorter.slice(at);
  const isSwap = longer[at] === shorter[at + 1] && longer[at + 1] === shorter[at];
  const rest = at + (isSwap ? 2 : 1);
  return (isSwap || longer.length >= SHORTEST_WITH_REPLACEMENT) && longer.slice(rest) === shorter.slice(rest);
}

/** Whether the letters of another scenario could have it, so that a formula which serves both may ask. */
function isOptional({ path, holder, key }: Miss): boolean {
  return !isArray(holder) && (BY_NAME.test(path) || OPTIONAL_PARTS.includes(key) || isFakeEvent(key));
}

/** Where a field may be missing with good reason, as in a user's value, it takes a name that looks misspelt or misplaced. */
function causeOf(miss: Miss): string | undefined {
  const { letter, path, holder, key, isOfLetter } = miss;
  if (isOfLetter && (!isOptional(miss) || placeOf(key, letter, path))) return cureForRead(miss);
  const meant = Object.getOwnPropertyNames(holder).find(name => isSlip(key, name));
  return meant && `${path} has no ${printKey(key)}. Did you mean ${printKey(meant)}?`;
}

function mayReadLetters(formula: Node): boolean {
  const all = new Set([formula]);
  for (const { atom, binder, gathers, rule, operands } of all) {
    if (binder || gathers || rule || (atom && !ignoresFirstArgument(atom.test))) return true;
    for (const operand of operands) all.add(operand);
  }
  return false;
}

/** `unknown-field`. It evaluates the formula again on a few cases, to see what that reads. */
export function unknownFields({ samples }: CheckStatistics, formula: Node): Warning[] {
  if (!mayReadLetters(formula)) return [];
  const spy = new FieldSpy(MOST_READS);
  for (const { word: whole, settings } of samples) {
    const { starts, letters, length } = whole.upTo(whole.starts[MOST_STRETCHES] ?? whole.length);
    new FormulaChecker(formula, new Word(starts, letters.map(spy.on), length), settings).catchUp(MOST_EFFORT);
  }
  const cure = 'The formula read undefined there. Correct the name; npx tsc --noEmit finds such mistakes.';
  return spy.neverFound.flatMap(miss => {
    const cause = causeOf(miss);
    // Our own code, and that of libraries, asks objects for all sorts of fields.
    const isUsers = cause !== undefined && siteOf(miss.place)?.includes('node_modules') === false;
    return isUsers ? [warning('unknown-field', cause, cure, miss.place)] : [];
  });
}
