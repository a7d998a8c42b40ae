import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { escapeControls } from '../../printing/print.js';
import { inputEntries } from '../../run/named-inputs.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** The names of the inputs that needed a subscriber, and had none in any case. */
export function unsubscribedNames({ busiest, subscribedInputs, longestInput }: CheckStatistics): string[] {
  const { inputs } = busiest!.shape;
  const fakes = inputEntries(busiest!.input).flatMap(([name, part]) =>
    isScript(part) && kindOfFake(part).needsSubscriber ? [name!] : [],
  );
  return longestInput === 0 ? [] : [...(inputs ?? ['input']), ...fakes].filter(name => !subscribedInputs.has(name));
}

/** `unsubscribed-input`. */
export function unsubscribedInputs(statistics: CheckStatistics): Warning[] {
  const { inputs } = statistics.busiest!.shape;
  const cure = 'Use it in the subject, or leave it out.';
  return unsubscribedNames(statistics).map(name =>
    warning('unsubscribed-input', `The input${inputs ? ` ${escapeControls(name)}` : ''} never had a subscriber.`, cure),
  );
}
