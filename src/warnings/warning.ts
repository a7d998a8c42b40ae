import { checkChoice, outOfRange, wrongType } from '../arguments/checks.js';
import { siteOf } from '../host/call-site.js';
import { isArray } from '../values/kinds.js';

/** The codes of all warnings. docs/warnings.md explains each. */
export const WARNING_CODES = [
  'vacuous',
  'mostly-inconclusive',
  'first-tick-only',
  'unused-formula',
  'one-event-at-a-time',
  'unknown-field',
  'constant-condition',
  'cannot-fail',
  'no-output',
  'unsubscribed-input',
  'no-moves',
  'unseen-value',
  'unused-fake',
  'only-errors',
  'response-is-arbitrary',
  'timer-not-reached',
  'deadline-not-reached',
  'cut-short',
  'leaked-timer',
  'real-timer',
  'real-clock',
  'real-work',
  'long-delay',
] as const;

/** The code of one of our warnings. */
export type WarningCode = (typeof WARNING_CODES)[number];

/** A reason to distrust a pass. */
export interface Warning {
  /** It stays the same in later releases. */
  readonly code: string;
  /** A line each for the cause, the cure, and the place in your code if there is one. */
  readonly message: string;
}

/** A warning; or a remark, which a test that checks something may get too, and so never fails one. */
export interface Doubt extends Warning {
  readonly isRemark?: true;
  /** Whether a remark is likely enough for `assert` to print it. Any other is only a part of the report. */
  readonly isLikely?: boolean;
}

/** What warnings do. */
export interface WarningOptions {
  /** With `'fail'`, a warning fails the test. The default is `'warn'`. */
  warnings?: 'warn' | 'fail';
  /** The codes of the warnings that are expected here. */
  allow?: readonly string[];
}

/** The names of the options in `WarningOptions`. */
export const WARNING_OPTIONS = ['warnings', 'allow'];

/** Makes a warning from a sentence about its cause, and one about the cure. */
export function warning(code: WarningCode, cause: string, cure: string, place?: Error): Warning {
  const site = siteOf(place);
  return { code, message: [cause, cure, ...(site ? [`at ${site}`] : [])].join('\n') };
}

/** Makes a remark. Its code is that of the warning that it would be, if it were certain. */
export const remark = (...parts: Parameters<typeof warning>): Doubt => ({ ...warning(...parts), isRemark: true });

/** Makes a remark that `assert` prints. */
export const likelyRemark = (...parts: Parameters<typeof warning>): Doubt => ({ ...remark(...parts), isLikely: true });

/** Throws unless the options about warnings are valid. */
export function checkWarningOptions(owner: string, { warnings, allow = [] }: WarningOptions): void {
  checkChoice(`${owner}: warnings`, warnings, ['warn', 'fail']);
  if (!isArray(allow)) wrongType(`${owner}: allow`, 'an array of codes', allow);
  for (const code of allow)
    if (!(WARNING_CODES as readonly string[]).includes(code))
      outOfRange(`${owner}: a code in allow`, `one of ${WARNING_CODES.join(', ')}`, code);
}

/** The options of a scenario or a run, together with those of one check. */
export function bothOf(outer: WarningOptions, inner: WarningOptions): Required<WarningOptions> {
  return {
    warnings: inner.warnings ?? outer.warnings ?? 'warn',
    allow: [...(outer.allow ?? []), ...(inner.allow ?? [])],
  };
}

/** The warnings that are not allowed. */
export function withoutAllowed<W extends Warning>(warnings: readonly W[], { allow }: WarningOptions): W[] {
  return warnings.filter(({ code }) => !allow?.includes(code));
}

/** Warnings as lines of a report. */
export function linesOf(warnings: readonly Warning[]): string[] {
  return warnings.flatMap(({ code, message }) =>
    message.split('\n').map((line, index) => (index === 0 ? `[${code}] ${line}` : `  ${line}`)),
  );
}
