import { wrongType } from '../../arguments/checks.js';
import { duration } from '../../printing/duration.js';
import { escapeControls, plural, truncate } from '../../printing/print.js';
import { pathOf } from '../../printing/selector-path.js';
import { differenceLines, shownApart } from '../../printing/show-apart.js';
import { shown, shownList, type Show } from '../../printing/show.js';
import { isArray, isObject } from '../../values/kinds.js';
import { readingsOf, wantedBy, type Reading } from './readings.js';
import type { Cause, Moment, Verdict } from './verdict.js';

/** How moments and values are put into words. */
export interface Wording {
  readonly place: (moment: Partial<Moment>) => string;
  readonly show?: Show;
  /** The fields that stand for a letter which is too big to print. Its others are shown where a binder read them. */
  readonly gist?: (letter: unknown) => object;
}

const ENDED = 'but the run ended first.';
const MOST_LINES = 24;
const MOST_READINGS = 6;
const LONGEST_EVIDENCE = 320;
const LONGEST_VALUE = 120;
const LONGEST_LIST = 70;
const LONGEST_CATCH = 160;
const MOST_MESSAGE_LINES = 14;
// eslint-disable-next-line no-control-regex -- jest colours its messages
const COLOUR_CODES = /\u001b\[[\d;]*m/g;
// Times from September 2001 on are taken for dates.
const EPOCH_TIMES = 1e12;

const defaultPlace: Wording['place'] = ({ index, time }) => {
  if (time === undefined) return `instant ${index}`;
  return time >= EPOCH_TIMES && time < 8.64e15 ? new Date(time).toISOString() : duration(time);
};

const indent = (lines: string[]): string[] => lines.map(line => `  ${line}`);

function limited(lines: string[], most: number): string[] {
  if (lines.length <= most) return lines;
  const head = Math.ceil(most / 2);
  return [
    ...lines.slice(0, head),
    `… ${plural(lines.length - most + 1, 'more line')} …`,
    ...lines.slice(head - most + 1),
  ];
}

function readingLines(readings: readonly Reading[], show: Show | undefined): string[] {
  return readings
    .slice(-MOST_READINGS)
    .map(
      ({ path, value, last }) => `${path} was ${shownList(value, LONGEST_EVIDENCE / 2, show, last && [last.value])}`,
    );
}

function evidenceOf(cause: Cause, show: Show | undefined): string[] {
  const { missing = [], unexpected = [], message } = cause;
  const messageLines =
    message
      ?.replace(COLOUR_CODES, '')
      .split(/\r?\n/)
      .filter(line => line.trim() !== '') ?? [];
  return [
    ...('actual' in cause ? [`it saw: ${shownList(cause.actual, LONGEST_EVIDENCE, show)}`] : []),
    ...differenceLines(wantedBy(cause), isArray(cause.actual) ? cause.actual : [], LONGEST_LIST, show),
    ...readingLines(readingsOf(cause), show),
    ...(missing.length > 0 ? [`missing (${missing.length}): ${shownList(missing, LONGEST_LIST, show)}`] : []),
    ...(unexpected.length > 0
      ? [`unexpected (${unexpected.length}): ${shownList(unexpected, LONGEST_LIST, show)}`]
      : []),
    ...differenceLines(missing, unexpected, LONGEST_LIST, show),
    ...limited(messageLines, MOST_MESSAGE_LINES).map(line => truncate(escapeControls(line), 200)),
  ];
}

function aboutWindow(cause: Cause, { place }: Wording): string {
  const { kind, negated, operands, unfinished } = cause;
  const from = `From ${place(cause.at)}`;
  const limit = cause.deadline && place(cause.deadline);
  const target = `${operands[operands.length - 1]} should have ${negated ? 'been false' : 'held'}`;
  const side = `${operands[0]} ${negated ? 'false' : 'true'}`;
  const ending = unfinished ? `, ${ENDED}` : '.';
  if ((kind === 'eventually' || kind === 'until') === negated) {
    const released = operands.length === 2 ? `, or up to an instant with ${side}` : '';
    return `${from}, ${target} at every instant${limit ? ` through ${limit}` : ''}${released}${ending}`;
  }
  const when = limit ? `by ${limit}` : 'sooner or later';
  const demand = `${from}, ${target} ${when}${operands.length === 2 ? `, with ${side} until then` : ''}`;
  const sideBroke = operands.length === 2 && cause.causes[0]?.position === 0;
  if (sideBroke || (unfinished && limit)) return demand + ending;
  const verb = negated ? 'was' : 'did';
  return `${demand}, and ${limit ? `${verb} not` : `never ${verb}`}.`;
}

function aboutPast({ kind, negated, operands, formula, at, deadline, witness }: Cause, { place }: Wording): string {
  const start = `At ${place(at)}`;
  if (witness) {
    const operand = kind === 'since' && !negated ? operands[0] : operands[operands.length - 1];
    return `${start}, ${formula} was ${negated}, because ${operand} was ${negated} at ${place(witness)}.`;
  }
  if (kind === 'previous') return `${start}, there was no previous instant for ${operands[0]}.`;
  const since = deadline && (deadline.index ?? deadline.time!) > 0 ? `since ${place(deadline)}` : 'so far';
  if (negated) return `${start}, ${operands[0]} had held at every instant ${since}, and should not have.`;
  return `${start}, ${operands[operands.length - 1]} had not held at any instant ${since}.`;
}

function alternatives(heading: string, causes: readonly Cause[], wording: Wording): string[] {
  const bulleted = (lines: string[]): string[] => lines.map((line, index) => `${index === 0 ? '-' : ' '} ${line}`);
  return [heading, ...causes.flatMap(cause => bulleted(sentences(cause, wording)))];
}

function recordCaught({ operands, bound }: Cause, show: Show | undefined): string {
  const stream = pathOf(operands[0].slice(1, -1));
  const verb = stream && /^(input|output)/.test(stream) ? 'emitted' : 'had the record';
  return `${stream ? `\`${stream}\`` : operands[0]} ${verb} ${shown(bound, LONGEST_CATCH, show)}`;
}

function letterCaught(cause: Cause, { show, gist }: Wording): string[] {
  const fields = gist?.(cause.bound);
  const others = fields ? readingsOf(cause).filter(({ path }) => !(path.split('.')[0] in fields)) : [];
  return [
    `${cause.kind} caught ${shown(fields ?? cause.bound, LONGEST_CATCH, show)}`,
    ...indent(readingLines(others, show)),
  ];
}

const valuesIn = (parts: NonNullable<Cause['statement']>): unknown[] =>
  parts.flatMap(part => (typeof part !== 'string' && 'value' in part ? [part.value] : []));

function sentences(cause: Cause, wording: Wording): string[] {
  const { kind, negated, formula, operands, causes } = cause;
  const { place, show } = wording;
  const at = `At ${place(cause.at)}`;
  const below = (): string[] => causes.flatMap(child => sentences(child, wording));
  const wrongValue = `${at}, ${formula} was ${negated ? 'true, and should not have been' : 'false'}.`;
  switch (kind) {
    case 'atom':
    case 'solved':
    case 'soFar':
      return [wrongValue, ...indent(evidenceOf(cause, show))];
    case 'rule': {
      const parts = cause.statement!;
      const values = valuesIn(parts);
      const texts = shownApart(values, LONGEST_VALUE, show);
      const [first, ...evidence] = parts
        .map(part => (typeof part === 'string' ? part : 'value' in part ? texts.shift() : place(part)))
        .join('')
        .split('\n');
      // Where two lists are compared, the first removed record and the first added one belong together.
      const [removed, added] = ['\n- ', '\n+ '].map(mark => parts[parts.indexOf(mark) + 1 || parts.length]);
      const [these, those] = removed && added ? [valuesIn([removed]), valuesIn([added])] : [values, values];
      evidence.unshift(...differenceLines(these, those, LONGEST_VALUE, show));
      // The statement names the streams, so the rule's arguments would add nothing.
      return [`${formula.replace(/^`(rules\.\w+)\([^]*/, '$1')}: ${first}`, ...indent(evidence)];
    }
    case 'perKey': {
      const [key] = causes;
      const heading = `rules.perKey: for the key ${shown(key.bound, LONGEST_CATCH, show)}, which first came at ${place(key.at)}:`;
      return [heading, ...indent(key.causes.flatMap(child => sentences(child, wording)))];
    }
    case 'named':
      if (causes[0]?.kind === 'atom' || causes[0]?.kind === 'soFar')
        return [wrongValue, ...indent(evidenceOf(causes[0], show))];
      return formula.startsWith('"') ? [`In ${formula}:`, ...below()] : below();
    case 'implies':
      if (negated) return below();
      return [
        `${at}, ${operands[0]} held.`,
        ...causes.filter(child => child.position === 1).flatMap(child => sentences(child, wording)),
      ];
    case 'and':
    case 'or':
      if (causes.length === 0) return [wrongValue];
      return causes.length === 1 ? below() : alternatives(`${at}, none of the alternatives held:`, causes, wording);
    case 'everyRecord':
    case 'someRecord':
      if (causes.length === 0) return [`${at}, ${operands[0]} had no record.`];
      if ((kind === 'everyRecord') !== negated || causes.length === 1) return below();
      return alternatives(`${at}, no record of ${operands[0]} would do. For instance:`, causes, wording);
    case 'record':
    case 'bind':
    case 'consume': {
      const [caught, ...read] = kind === 'record' ? [recordCaught(cause, show)] : letterCaught(cause, wording);
      if (causes[0]?.kind === 'solved')
        return [`${at}, ${caught}, for which ${operands[operands.length - 1]} gave ${negated}.`, ...read];
      return [`${at}, ${caught}.`, ...read, ...below(), ...awaited(cause, wording)];
    }
    case 'next':
      return [...below(), ...awaited(cause, wording)];
    case 'always':
    case 'eventually':
    case 'until':
    case 'release': {
      const needsAll = (kind === 'always' || kind === 'release') !== negated;
      // For an `always` from the start, the sentences below say all there is to say.
      if (needsAll && operands.length === 1 && cause.at.index === 0 && causes.length > 0) return below();
      const lastTry =
        needsAll || causes[0]?.position !== operands.length - 1 ? below() : lastAttempt(causes[0], wording);
      return [aboutWindow(cause, wording), ...lastTry];
    }
    default:
      return [aboutPast(cause, wording), ...(causes[0] ? lastAttempt(causes[0], wording, 'There') : [])];
  }
}

function awaited({ unfinished, at, deadline }: Cause, { place }: Wording): string[] {
  return unfinished
    ? [`From ${place(at)}, the formula looks at ${place(deadline ?? { index: at.index + 1 })}, ${ENDED}`]
    : [];
}

/** One of the failures of an operand, unless it would only repeat that the operand was false. */
function lastAttempt(cause: Cause, wording: Wording, heading = 'One of the attempts'): string[] {
  const lines = sentences(cause, wording);
  const simple = cause.kind === 'atom' || cause.kind === 'solved' || cause.causes[0]?.kind === 'atom';
  // That there were no records, in one of many ticks, is no news either.
  return simple && lines.slice(1).every(line => line.endsWith(' was []')) ? [] : [`${heading}:`, ...indent(lines)];
}

/** The sentences that follow a formula down to its cause, of which there are never many. */
export function explainCause(cause: Cause, wording: Wording): string[] {
  return limited(sentences(cause, wording), MOST_LINES).map(escapeControls);
}

/** Says in plain sentences what the verdict is and, unless it is true, why. */
export function explain(verdict: Verdict): string {
  if (!isObject(verdict) || typeof verdict.consumed !== 'number')
    wrongType('explain: the verdict', 'a verdict', verdict);
  const { value, consumed, at, ended, cause } = verdict;
  if (!cause || !at) return `The formula is ${value} after ${plural(consumed, 'letter')}.`;
  const when = ended ? `at the end, after ${plural(consumed, 'letter')}` : `at ${defaultPlace(at)}`;
  return [`The formula is ${value} ${when}.`, ...explainCause(cause, { place: defaultPlace })].join('\n');
}
