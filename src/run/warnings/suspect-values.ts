import { escapeControls, print } from '../../printing/print.js';
import { fieldOf, isObject } from '../../values/kinds.js';
import { likelyRemark, warning, type Doubt } from '../../warnings/warning.js';

const WIDEST_VALUE = 160;
/** What engines say of a name that does not exist, or not yet. */
const UNKNOWN_NAME = /is not defined$|^Can't find variable|before initialization$/;

/** The doubt about a 4xx answer of `respond`, should all be like it. A test may well be about a refusal. */
export function refusedRequest(fake: string, request: unknown, status: number): Doubt {
  const cause = `The respond function of ${escapeControls(fake)} gave only 4xx answers, such as ${status} to ${escapeControls(print(request, WIDEST_VALUE))}.`;
  return likelyRemark('only-errors', cause, 'Check that its routes match the requests.');
}

/** The doubt about a caller's error, should none get a value. A `TypeError` may be meant, as that of `fetch` is. */
export function mistakeAsReply(client: string, error: unknown): Doubt | undefined {
  const name = isObject(error) && fieldOf(error, 'name');
  if (name !== 'ReferenceError' && name !== 'TypeError') return undefined;
  const message = fieldOf(error as object, 'message');
  const isCertain = name === 'ReferenceError' && typeof message === 'string' && UNKNOWN_NAME.test(message);
  const cause = `No caller of ${escapeControls(client)} got a value, only errors such as ${print(error, WIDEST_VALUE)}.`;
  return (isCertain ? warning : likelyRemark)(
    'only-errors',
    cause,
    'Look for a mistake in the function that it calls.',
  );
}

/** The doubt about a function from `watch`, should an output have nothing else. */
export function uncalledFunction(output: string, value: object): Doubt {
  const isSignal = Object.getOwnPropertySymbols(value).some(({ description }) => description === 'SIGNAL');
  const cause = `Every value of the ${escapeControls(output)} was a ${isSignal ? 'signal' : 'function'}, which watch does not call.`;
  const cure = 'Call it: watch(() => store.count()), not watch(() => store.count).';
  return (isSignal ? warning : likelyRemark)('unseen-value', cause, cure);
}
