import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { escapeControls } from '../../printing/print.js';
import { inputEntries } from '../../run/named-inputs.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `unsubscribed-input`. */
export function unsubscribedInputs({ busiest, subscribedInputs, longestInput }: CheckStatistics): Warning[] {
  const { inputs } = busiest!.shape;
  const fakes = inputEntries(busiest!.input).flatMap(([name, part]) =>
    isScript(part) && kindOfFake(part).needsSubscriber ? [name!] : [],
  );
  const unused =
    longestInput === 0 ? [] : [...(inputs ?? ['input']), ...fakes].filter(name => !subscribedInputs.has(name));
  const cure = 'Use it in the subject, or leave it out.';
  return unused.map(name =>
    warning('unsubscribed-input', `The input${inputs ? ` ${escapeControls(name)}` : ''} never had a subscriber.`, cure),
  );
}
