import { typeOfEvent } from '../../fakes/fake-kinds.js';
import type { Node } from '../../logic/syntax/formula.js';
import { spyOnLetter, type Read } from '../../logic/syntax/letter-reads.js';
import { escapeControls, plural } from '../../printing/print.js';
import type { TickEvent } from '../../run/events.js';
import { FormulaChecker } from '../../judge/formula-checker.js';
import { eventsOf, type Trace } from '../../run/trace.js';
import { Word } from '../../run/word.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { CLOSE_THE_WINDOW } from '../more-batches.js';
import { warning, type Warning } from '../../warnings/warning.js';
import { unsubscribedNames } from './unsubscribed-input.js';

/** Whether the formula looks at the outputs in a case. */
function readsOutput(formula: Node, { word, settings }: Trace): boolean {
  let reads = false;
  const onRead = ({ letter, holder, key }: Read): void => {
    reads ||= holder === letter && (key === 'output' || key === 'latest' || key === 'events');
  };
  const spied = (letter: unknown): unknown => spyOnLetter(letter, onRead);
  new FormulaChecker(formula, new Word(word.starts, word.letters.map(spied), word.length), settings).catchUp();
  return reads;
}

/** What the cases show of why nothing came out, and the cures that fit that. */
function diagnosis(statistics: CheckStatistics): [seen: string, cure: string] {
  const { busiest, subscribedInputs, longestWord, longestInput } = statistics;
  const trace = busiest!;
  const { shape, settings, callsMade } = trace;
  const inputs = shape.inputs ?? ['input'];
  const calls = Object.values(callsMade).reduce((sum, count) => sum + count, 0);
  if (subscribedInputs.size === 0 && calls === 0 && inputs.length > 0)
    return ['No input had a subscriber.', 'Build the pipeline inside the subject, from the inputs that it is given.'];
  if (longestWord < longestInput)
    return ['The formula was decided before the inputs were over.', 'Make it look at the whole run, with always(...).'];
  const unsubscribed = unsubscribedNames(statistics).map(escapeControls);
  if (unsubscribed.length > 0)
    return [`Nothing subscribed to ${unsubscribed.join(' or ')}.`, 'Make that a part of what the subject returns.'];
  if (trace.items === 0 && inputs.length > 0)
    return ['The inputs were empty.', 'Generate some values, as with streamGen.events(values, { minEvents: 1 }).'];
  if (trace.hasOpenWindow && trace.hasOpenInput) return ['A window was still open.', CLOSE_THE_WINDOW];

  const events = eventsOf(trace);
  const count = (source: TickEvent['source'], kind: TickEvent['kind']): number =>
    events.filter(event => event.source === source && event.kind === kind).length;
  if (count('output', 'ended') > 0)
    return [
      'The output ended without a value.',
      'Look for a filter that no value passes, and for a take, takeUntil or catchError that ends it too soon.',
    ];
  if (typeof settings.quietTicks === 'number' && [...trace.timers.values()].some(({ runs }) => runs === 0))
    return ['A timer of the subject had not fired when the case ended.', 'Raise quietTicks.'];
  if (calls > 0) {
    const answers = events.filter(event => typeOfEvent(trace.input, event)?.role === 'answer').length;
    const seen = `In the busiest case the fakes had ${plural(calls, 'call')}, and gave ${plural(answers, 'answer')}.`;
    return answers > 0
      ? [seen, 'Look for what drops the answers, such as a filter, or waits for a completion, such as toArray.']
      : [seen, 'Look for a catchError that returns EMPTY, or for an operator that cancels each call.'];
  }
  if (!settings.mode.hasEvents)
    return ['The subject got its input.', 'Check that some generated record passes its filters.'];
  const silent = shape.inputs?.find(name => !events.some(event => event.source === 'input' && event.name === name));
  const causes = [
    'a filter that no generated value passes',
    ...(count('input', 'ended') === 0 && inputs.length > 0
      ? ['an operator that waits for completion, such as toArray (use streamGen.thenComplete)']
      : []),
    ...(silent === undefined ? [] : [`one that waits for ${escapeControls(silent)}, which sent nothing`]),
  ];
  return [
    `In the busiest case the subject was sent ${plural(count('input', 'record') + count('services', 'chosen'), 'value')}.`,
    `Look for ${causes.join(', or ')}.`,
  ];
}

/** `no-output`. */
export function noOutput(statistics: CheckStatistics, formula: Node): Warning[] {
  const { hadOutput, busiest, longestWord, cutWhileWaiting } = statistics;
  if (hadOutput || cutWhileWaiting > 0 || longestWord === 0) return [];
  // An effect may do nothing but call a service.
  if (Object.values(busiest!.callsMade).some(calls => calls > 0) && !readsOutput(formula, busiest!)) return [];
  const [seen, cure] = diagnosis(statistics);
  return [warning('no-output', `No case had any output. ${seen}`, cure)];
}
