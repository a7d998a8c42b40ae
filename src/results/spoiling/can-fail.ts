import { RandomDraws } from '../../explore/random-draws.js';
import { finalVerdict } from '../../judge/final-verdict.js';
import { FormulaChecker } from '../../judge/formula-checker.js';
import { Coverage } from '../../logic/evaluation/coverage.js';
import type { Node } from '../../logic/syntax/formula.js';
import { functionsIn, givenIn, isFunction } from '../../logic/syntax/functions-in.js';
import { timeoutsIn } from '../../logic/syntax/timeouts.js';
import { pathOf } from '../../printing/selector-path.js';
import { seededRandom } from '../../random/seeded-random.js';
import type { Trace } from '../../run/trace.js';
import { Word } from '../../run/word.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { isObject } from '../../values/kinds.js';
import { lackOf } from '../warnings/constant-condition.js';
import { CaseSpoiler } from './case-spoiler.js';
import { History, fieldsGiven, listsOf, type Lane } from './history.js';
import { MOST_REPEATS, ValueSpoiler } from './value-spoiler.js';
import { readsSubject, vocabularyOf, type Vocabulary } from './vocabulary.js';

/** What spoilt cases showed of a formula: one broke it, none did, or they could not tell. */
export type Finding = 'fails' | 'holds' | 'unknown';

/** How many spoilt cases are tried, for each condition that has to be met at once. */
const MOST_ROUNDS = 120;
/** How many `&&` and `||` a formula may have, for chance to meet all its conditions at once. */
const MOST_JOINS = 2;
/** How much evaluating each may take. */
const MOST_EFFORT = 1000;
const MOST_QUIET_TICKS = 100;

/** Whether a fake fails the requests that it does not like, so that its failures are up to the subject. */
const mayRefuse = (script: object): boolean =>
  Object.values(script).some(part => typeof part === 'function' && /failWith|httpReply|Response/.test(String(part)));

/** The lanes that are up to the subject, as far as the formula may read them. */
function lanesOf({ words }: Vocabulary, statistics: CheckStatistics): Lane[] {
  const { shape, word, input } = statistics.busiest!;
  const fakes = (word.letters[0] as { services?: Record<string, Record<string, unknown>> }).services ?? {};
  /** Those that the formula mentions, or all if it mentions none. */
  const narrowed = (names: readonly string[]): readonly string[] =>
    names.some(name => words.has(name)) && !words.has('events') ? names.filter(name => words.has(name)) : names;
  const kinds = words.has('ended') || words.has('events') ? ['record', 'ended'] : ['record'];
  const outputs = (shape.outputs ? narrowed(shape.outputs) : [undefined]).flatMap(name =>
    kinds.map(kind => ({ source: 'output', name, kind })),
  );
  const lists = narrowed(shape.services).flatMap(name =>
    narrowed(listsOf(fakes[name]))
      .filter(
        kind => !lackOf(['services', name, kind], statistics) || mayRefuse((input as Record<string, object>)[name]),
      )
      .map(kind => ({ source: 'services', name, kind })),
  );
  return [...outputs, ...lists].filter(({ source }) => words.has(source) || words.has('events'));
}

/** Whether it is a rule on different lists as they are, one of them the subject's. Every such rule can fail, but one about the end, where lists are empty. */
function isPlainRule(formula: Node): boolean {
  if (formula.rule === undefined || formula.rule.ifAlwaysWaived !== undefined) return false;
  const paths = givenIn(formula).filter(isFunction).map(pathOf);
  return (
    paths.every((path, at) => path !== undefined && !path.startsWith('latest') && paths.indexOf(path) === at) &&
    paths.some(path => /^(output|services)(?!.*failed$)/.test(path!))
  );
}

/** The more a formula mentions, the more it may take to break it. One that can fail seldom needs more than two. */
function roundsFor(vocabulary: Vocabulary): number {
  if (!readsSubject(vocabulary)) return 1;
  const { words, literals, numbers, joins } = vocabulary;
  const mentions = words.size + literals.length + numbers.length;
  return Math.min(MOST_ROUNDS, mentions ** 3 / 3) * (1 + joins);
}

/** What a formula makes of one spoilt case. */
function tryRound(formula: Node, history: History, spoiler: CaseSpoiler, round: number, coverage: Coverage): Finding {
  const { settings } = history.trace;
  const events = spoiler.eventsOf(history, round);
  const changeState = spoiler.stateChange(round);
  const word = new Word();
  const brief: Trace['settings'] = { ...settings, maxQuietTicks: MOST_QUIET_TICKS };
  const checker = new FormulaChecker(formula, word, brief, coverage);
  for (const letters = history.retell(events, changeState, word); !checker.done && !letters.next().done;) {
    checker.catchUp(MOST_EFFORT);
    if (!checker.done && checker.evaluator.consumed < word.length) return 'unknown';
  }
  const end = events.length;
  const idleLetter = settings.mode.canRest ? history.letterOf(events, end, end, Infinity, changeState) : undefined;
  const judgement = finalVerdict(checker, { idleLetter, watch: undefined, cut: false, wasExtended: false });
  const error = judgement.caseError?.error;
  // A TypeError comes from a value of the wrong shape. Any other is how a model says no.
  if (error !== undefined) return isObject(error) && error.name === 'TypeError' ? 'holds' : 'fails';
  return judgement.truth === 'true' ? 'holds' : 'fails';
}

function tryRounds(formula: Node, statistics: CheckStatistics): Finding {
  const vocabulary = vocabularyOf(formula);
  const samples = statistics.samples.filter(({ word }) => word.length > 0);
  if (vocabulary === undefined || statistics.busiest!.word.length === 0) return 'unknown';
  const draws = new RandomDraws(seededRandom(0));
  const histories: History[] = [];
  const historyAt = (at: number): History => (histories[at] ??= new History(samples[at]));
  const allHistories = (): History[] => samples.map((_, at) => historyAt(at));
  let fields: Map<string, unknown> | undefined;
  const values = new ValueSpoiler(vocabulary, draws, () => (fields ??= fieldsGiven(allHistories())));
  const isOutOfReach = values.many > MOST_REPEATS || vocabulary.joins > (vocabulary.hasNamedLimit ? 0 : MOST_JOINS);
  if (isOutOfReach && readsSubject(vocabulary)) return 'unknown';
  const { tickMs } = samples[0].settings;
  const deadlines = timeoutsIn(formula).map(({ unit, amount }) => Math.ceil(unit === 'ms' ? amount / tickMs : amount));
  const delays = [1, ...deadlines.map(ticks => ticks + 1).filter(Number.isSafeInteger)];
  const spoiler = new CaseSpoiler(lanesOf(vocabulary, statistics), delays, allHistories, values, draws);
  const coverage = new Coverage();
  for (let round = 0; round < roundsFor(vocabulary); round++) {
    const sample = round < 2 ? 0 : round % samples.length;
    const finding = tryRound(formula, historyAt(sample), spoiler, round, coverage);
    if (values.metUnknown) return 'unknown';
    if (finding !== 'holds') return finding;
  }
  // A trigger may be too rare for a few cases to have it.
  return coverage.unexercised().length > 0 ? 'unknown' : 'holds';
}

/** Spoils what the subject did in a few cases that passed, until the formula objects. The subject is not run. */
export function trySpoiltCases(formula: Node, statistics: CheckStatistics): Finding {
  if (isPlainRule(formula)) return 'fails';
  // `always(() => true)` is how a test asks only for no errors.
  if (functionsIn(formula).every(fn => fn.length === 0)) return 'unknown';
  try {
    return tryRounds(formula, statistics);
  } catch {
    // A rule may look at a made-up value while it gives its verdict, and a getter of the user's may throw.
    return 'unknown';
  }
}
