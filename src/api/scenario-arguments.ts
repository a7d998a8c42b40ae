import { checkFunction, misuse, wrongType } from '../arguments/checks.js';
import { isNode } from '../logic/syntax/formula.js';
import type { Mode } from '../run/modes/mode.js';
import { isArbitrary, isArray, isPlainObject } from '../values/kinds.js';

const FIXED = 'Generate a stream with streamGen.events(fc.constantFrom(…)), or run one fixed input with runObservable.';

/** Throws unless the inputs are a generator, or an object of them. */
export function checkInputs(owner: string, input: unknown): void {
  if (isArbitrary(input)) return;
  if (!isPlainObject(input)) {
    const cure =
      typeof input === 'function'
        ? `The inputs come first, and then the subject: ${owner}({ query }, ({ query }) => …).`
        : isArray(input) && input.some(isArbitrary)
          ? 'Name them, as in { query, search }.'
          : FIXED;
    wrongType(`${owner}: the input`, 'a stream generator, or an object of named ones', input, cure);
  }
  for (const [name, part] of Object.entries(input)) {
    if (isArbitrary(part)) continue;
    const cure =
      typeof part === 'function'
        ? 'For a dependency, write fakeService(request => response). If this function makes a generator, call it.'
        : `${FIXED} To try several values of a setting, use test.each.`;
    wrongType(`${owner}: the input ${name}`, 'a fast-check arbitrary', part, cure);
  }
}

/** Throws unless the subject is a function. */
export function checkSubject(owner: string, subject: unknown): void {
  checkFunction(
    `${owner}: the subject`,
    subject,
    'Build the pipeline in a function of the inputs, such as input => input.pipe(…).',
  );
}

/** Throws for the likely mistakes in the arguments of `explore` and its like. */
export function checkScenario(owner: string, mode: Mode, input: unknown, subject: unknown, options: unknown): void {
  if (mode.hasEvents) checkInputs(owner, input);
  checkSubject(owner, subject);
  if (isNode(options))
    throw misuse(
      new TypeError(
        `${owner} takes options after the subject. Give the formula to assert: ${owner}(…).assert(formula).`,
      ),
    );
}

/** Throws for a generator among the named inputs of a fixed run. */
export function refuseGenerators(owner: string, input: unknown): void {
  const [name, part] = (isPlainObject(input) && Object.entries(input).find(([, each]) => isArbitrary(each))) || [];
  if (name === undefined) return;
  const cure =
    "Generators go to explore. For a fixed run, write [['a'], [], ['b']] or scriptedService(respond, calls).";
  wrongType(`${owner}: the input ${name}`, 'an array of batches', part, cure);
}
