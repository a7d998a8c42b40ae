import { escapeControls, print } from '../printing/print.js';

/** One entry of a log, and the line on which it starts. */
export interface LogEntry {
  readonly line: number;
  readonly text: string;
  readonly json: unknown;
}

/** Whole numbers from this many digits on may not fit a JavaScript number. */
const MANY_DIGITS = /(?<![\d.])\d{16}/;

function parseAt(line: number, text: string): LogEntry {
  try {
    return { line, text, json: JSON.parse(text) };
  } catch (cause) {
    const reason = escapeControls((cause as Error).message);
    throw new SyntaxError(`line ${line} is not valid JSON (${reason}): ${print(text.trim(), 60)}. Mend or remove it`, {
      cause,
    });
  }
}

/** Where the string that opens here ends, or else its line. A regular expression would overflow on a long one. */
function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"' && text[index] !== '\n') index += text[index] === '\\' ? 2 : 1;
  return text[index] === '"' ? index + 1 : index;
}

/** The line ends, brackets, commas and words of some JSON. Of a string it gives the opening quote only. */
function* tokensOf(text: string): Generator<RegExpExecArray> {
  const token = /[\n"[\]{},:]|[^\s"[\]{},:]+/g;
  for (let match; (match = token.exec(text));) {
    if (match[0] === '"') token.lastIndex = endOfString(text, match.index);
    yield match;
  }
}

/** Splits a JSON array into its elements, since `JSON.parse` does not say on which line each of them is. */
function arrayEntries(text: string): LogEntry[] {
  const entries: LogEntry[] = [];
  let line = 1;
  let depth = 0;
  let closed = false;
  let element: { index: number; line: number } | undefined;
  for (const { 0: token, index } of tokensOf(text)) {
    if (token === '\n') line++;
    else if (closed)
      throw new SyntaxError(`line ${line} comes after the end of the array. Use one array, or one object a line`);
    else if (depth === 1 && (token === ',' || token === ']')) {
      if (element) entries.push(parseAt(element.line, text.slice(element.index, index)));
      element = undefined;
      closed = token === ']';
    } else {
      if (depth === 1) element ??= { index, line };
      if (token === '[' || token === '{') depth++;
      if (token === ']' || token === '}') depth--;
    }
  }
  if (!closed)
    throw new SyntaxError(`the array is not closed after line ${element?.line ?? line}. The file may be cut short`);
  return entries;
}

/** The entries of a JSON array, or of JSON Lines. Blank lines are passed over. */
export function entriesOf(text: string): LogEntry[] {
  if (text.trimStart().startsWith('[')) return arrayEntries(text);
  const lines = text.split('\n');
  const first = lines.findIndex(line => line.trim() !== '');
  if (lines[first]?.trim() === '{') return [parseAt(first + 1, text)];
  return lines.flatMap((line, index) => (line.trim() === '' ? [] : [parseAt(index + 1, line.trim())]));
}

/** Some tools write every number with a point. */
const wholePart = (digits: string): string => digits.split('.')[0];

function longIntegersIn(text: string): RegExpExecArray[] {
  if (!MANY_DIGITS.test(text)) return [];
  return [...tokensOf(text)].filter(([token]) => /^-?\d+(\.0+)?$/.test(token) && !Number.isSafeInteger(Number(token)));
}

/** Whether an entry has a whole number that a JavaScript number would change. */
export const losesDigits = ({ text }: LogEntry): boolean =>
  longIntegersIn(text).some(([digits]) => `${Number(digits)}` !== wholePart(digits));

/** The same entry, with each whole number beyond the safe ones as a string of its digits. */
export function withAllDigits({ text, json }: LogEntry): unknown {
  let quoted = '';
  let end = 0;
  for (const { 0: digits, index } of longIntegersIn(text)) {
    quoted += `${text.slice(end, index)}"${wholePart(digits)}"`;
    end = index + digits.length;
  }
  return end === 0 ? json : JSON.parse(quoted + text.slice(end));
}
