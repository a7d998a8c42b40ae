import { isAssertionError } from '../logic/syntax/atoms.js';
import { printKey } from '../printing/print.js';
import { OVERFLOWED } from '../run/state/case-errors.js';
import type { Trace } from '../run/trace.js';
import { isObject } from '../values/kinds.js';
import { cureForMisreadLetter } from './misread-letter.js';

const OVERFLOW_CURE =
  'A retry or repeat that never ends needs a count or a delay. RxJS also works off a backlog of synchronous jobs by recursion, as in concatMap: give them subscribeOn(queueScheduler).';

/** What engines say when something that is no observable is used as one, and what RxJS says. */
const NOT_A_STREAM =
  /\.(pipe|subscribe) is not a function|undefined \(reading '(pipe|subscribe)'\)|Unable to lift|where a stream was expected/;
/** The name of what was called, and of the method that was called on it. */
const NOT_CALLABLE = /^(?:[\w$.]*\.)??([\w$]+)(?:\.([\w$]+))? is not a function/;

function howInputsArrive({ inputs, services }: Trace['shape']): string {
  if (inputs === undefined)
    return "The subject's first argument is the input, as an observable: write input => input.pipe(…).";
  const names = [...inputs, ...services].map(printKey).join(', ');
  return `The subject's first argument is an object of the inputs: write ({ ${names} }) => …, and use those, not the generators.`;
}

/** The cure for a TypeError of the subject that shows that it took its inputs for something else. */
function cureForTypeError(message: string, isSetUp: boolean, { shape, callsMade }: Trace): string | undefined {
  const [, name, method] = NOT_CALLABLE.exec(message) ?? [];
  if (method && shape.services.includes(name))
    return `The fake ${name} has no ${method}. Call it as ${name}(request), or wrap it: { ${method}: ${name} }.`;
  if (method === 'next' && (shape.inputs ?? ['input']).includes(name))
    return 'An input is an observable, not a Subject: its generator sends the values.';
  if (isSetUp && NOT_A_STREAM.test(message)) return howInputsArrive(shape);
  if (name && !method && Object.values(callsMade).every(calls => calls === 0))
    return 'If that is a fake, put it among the named inputs and call the one that the subject is given, as in explore({ query, search }, ({ query, search }) => …).';
  return undefined;
}

/** What to do about the error that failed a case, if that can be told. */
export function cureForError(trace: Trace): string | undefined {
  const { what, error, inTest } = trace.caseError!;
  if (what === OVERFLOWED) return OVERFLOW_CURE;
  if (what === 'The formula threw')
    return isAssertionError(error)
      ? 'To use expect in a formula, wrap the function in passes(...).'
      : cureForMisreadLetter(trace);
  if (/^The (respond|handle|reply) function/.test(what))
    return 'To make the call fail, return failWith(error) instead of throwing.';
  const isTypeError = !inTest && isObject(error) && error.name === 'TypeError';
  const forTypeError = isTypeError && cureForTypeError(String(error.message), what === 'The subject threw', trace);
  if (forTypeError) return forTypeError;
  return what.startsWith('The output') && trace.settings.mode.hasEvents
    ? "If that is expected, pass { errors: 'observe' } after the subject, and check l.ended."
    : undefined;
}
