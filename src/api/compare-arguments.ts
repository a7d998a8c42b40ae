import { checkChoice, checkOptions, misuse, wrongType } from '../arguments/checks.js';
import { isScript } from '../fakes/fake-kinds.js';
import { IGNORABLE, WAYS_TO_COMPARE, type Sameness } from '../judge/compare/options.js';
import { isNode } from '../logic/syntax/formula.js';
import { isStream } from '../prefix/sparse.js';
import { inputEntries } from '../run/named-inputs.js';
import { RUN_OPTIONS, type RunOptions } from '../run/options.js';
import { refuseCheckOptions } from '../search/check-options.js';
import { isArbitrary, isArray } from '../values/kinds.js';
import { WARNING_OPTIONS } from '../warnings/warning.js';
import type { CompareOptions } from './compare-types.js';

const NO_RULE = 'The first subject is the rule. To check a rule of your own, use explore.';

/** Whether the inputs are those of one case, as a printed test has them, and not generators. */
export function isFixedInput(input: unknown): boolean {
  const isFixed = (part: unknown): boolean =>
    isScript(part) || (isStream(part) && !(isArray(part) && isArbitrary(part[0])));
  const parts = inputEntries(input);
  return parts.length > 0 && parts.every(([, part]) => isFixed(part));
}

/** Throws unless both subjects are functions. */
export function checkSubjects(before: unknown, after: unknown): void {
  const cure =
    'Give it two functions of the inputs, as in compare(inputs, input => oldCode(input), input => newCode(input)).';
  for (const [name, subject] of Object.entries({ before, after }))
    if (typeof subject !== 'function') wrongType(`compare: the subject ${name}`, 'a function', subject, cure);
}

/** Throws for a rule in the place of options. */
export function refuseRule(owner: string, options: unknown): void {
  if (isNode(options) || typeof options === 'function')
    throw misuse(new TypeError(`${owner} takes options there, and no rule or further subject. ${NO_RULE}`));
}

/** Throws for an option of `compare` itself that was given to its check. */
export function refuseSameness(owner: string, options: unknown): void {
  const misplaced = ['by', 'ignore'].find(name => name in Object(options));
  if (misplaced)
    throw misuse(new TypeError(`${owner}: ${misplaced} says what is compared. Pass it after the subjects instead.`));
}

/** Checks the options of `compare`, and takes them apart. */
export function splitOptions(options: CompareOptions): { sameness: Sameness; runOptions: RunOptions } {
  refuseRule('compare', options);
  refuseCheckOptions('compare', options, '');
  checkOptions('compare', options, ['by', 'ignore', ...RUN_OPTIONS, ...WARNING_OPTIONS, 'show']);
  const { by = 'events', ignore = [], errors = 'observe', ...rest } = options;
  checkChoice('compare: by', by, WAYS_TO_COMPARE);
  if (!isArray(ignore)) wrongType('compare: ignore', 'an array', ignore, "Write it as in ignore: ['calls'].");
  for (const each of ignore) checkChoice('compare: an entry of ignore', each ?? null, IGNORABLE);
  return { sameness: { by, ignore: [...new Set(ignore)] }, runOptions: { ...rest, errors } };
}
