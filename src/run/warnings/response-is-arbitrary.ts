import { escapeControls } from '../../printing/print.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `response-is-arbitrary`. */
export function responseIsArbitrary(fake: string): Warning {
  return warning(
    'response-is-arbitrary',
    `The fake ${escapeControls(fake)} answered with a fast-check arbitrary. The subject got that object, and no generated value.`,
    'Return a plain value. To vary it, compute it from the request, or generate the fake: values.chain(value => fakeService(() => value)).',
  );
}
