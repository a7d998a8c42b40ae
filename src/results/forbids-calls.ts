import { FormulaChecker } from '../judge/formula-checker.js';
import { Coverage } from '../logic/evaluation/coverage.js';
import { EVENT_LETTERS, EVENT_STAMP, ONLY_EVENT, eventLettersOf } from '../logic/syntax/event-letters.js';
import type { Node } from '../logic/syntax/formula.js';
import type { Trace } from '../run/trace.js';
import type { Word } from '../run/word.js';
import type { CheckStatistics } from '../search/check-statistics.js';
import { overlay } from '../values/overlay.js';

interface WithFakes {
  readonly services: Readonly<Record<string, object>>;
  readonly latest: { readonly services: Readonly<Record<string, object>> };
}

/** At how many moments of a case a call is tried, and how much evaluating each may take. */
const MOST_MOMENTS = 20;
const MOST_EFFORT = 2000;

/** What every call that goes well has had before its answer, if its fake has such a list. */
const STAGES = ['started', 'opened', 'handled'];

/** A letter without events, as it would be if one call reached a stage. */
function withCall(letter: WithFakes, name: string, stage: string, call: object, time: number): unknown {
  const { services, latest } = letter;
  const event = { source: 'services', name, kind: stage, value: call };
  const activity = overlay(services[name], { [stage]: [call], open: 1, openCalls: [call] });
  const fields = {
    services: { ...services, [name]: activity },
    latest: overlay(latest, { services: { ...latest.services, [name]: { [stage]: call } } }),
    events: [event],
    [ONLY_EVENT]: event,
    [EVENT_STAMP]: { time, firings: 0 },
  };
  const alone = overlay(letter, fields);
  return eventLettersOf(letter) ? overlay(alone, { [EVENT_LETTERS]: [alone] }) : alone;
}

/** The beginnings of a case's word, each of which ends with a call: at the very start, and after its first events. */
function* wordsWithCall({ word, idleLetter, settings }: Trace, name: string, call: object): Generator<Word> {
  const stretches = word.starts.map((tick, stretch): [number, unknown] => [tick, word.letters[stretch]]);
  if (idleLetter !== undefined) stretches.push([word.length, idleLetter]);
  const quiet = stretches.filter(([, letter]) => !eventLettersOf(letter)?.length).slice(0, MOST_MOMENTS);
  if (quiet.length === 0) return;
  const stages = STAGES.filter(stage => stage in (quiet[0][1] as WithFakes).services[name]);
  for (const [tick, letter] of [[0, quiet[0][1]] as const, ...quiet])
    for (const stage of stages) {
      const beginning = word.upTo(tick);
      beginning.extendTo(tick + 1, withCall(letter as WithFakes, name, stage, call, tick * settings.tickMs));
      yield beginning;
    }
}

/**
 * Whether one call of a fake could break the formula, which makes it right that none came. That is assumed if it looks
 * at the request, which cannot be made up; but not if a part of it had nothing to check for lack of a call.
 */
export function forbidsCalls(formula: Node, name: string, { samples, coverage }: CheckStatistics): boolean {
  const sentencesOf = (each: Coverage): string[] => each.unexercised().map(({ sentence }) => sentence);
  const withCalls = new Coverage();
  let couldBreak = false;
  const call = {
    id: 0,
    get request(): object {
      couldBreak = true;
      return {};
    },
  };
  let wasTried = false;
  for (const trace of samples)
    for (const word of wordsWithCall(trace, name, call)) {
      const checker = new FormulaChecker(formula, word, trace.settings, withCalls);
      checker.catchUp(MOST_EFFORT);
      couldBreak ||= checker.caseError !== undefined || (checker.done && checker.evaluator.truth === 'false');
      wasTried = true;
    }
  const stillVacuous = sentencesOf(withCalls);
  const waitedForCalls = wasTried && sentencesOf(coverage).some(sentence => !stillVacuous.includes(sentence));
  return !wasTried || (couldBreak && !waitedForCalls);
}
