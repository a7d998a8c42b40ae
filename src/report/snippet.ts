import { isScript, kindOfFake, type Script } from '../fakes/fake-kinds.js';
import type { FixedForm } from '../fakes/core/player.js';
import { isStream, toSparse, type Sparse } from '../prefix/sparse.js';
import { printKey } from '../printing/print.js';
import { listSource, toSource } from '../printing/source-code.js';
import { inputEntries, mapInputs } from '../run/named-inputs.js';
import { optionsWithSeed, type RunOptions } from '../run/options.js';
import { orderUpTo, type StatedOrder } from '../run/order/input-order.js';
import { watchForOf } from '../length/replay-length.js';
import type { Trace } from '../run/trace.js';
import { equal } from '../values/equality.js';
import { WIDTH, indent } from './layout.js';

/** Code that is put on one line if it fits, and else broken between its parts. */
type Code = string | { readonly open: string; readonly parts: readonly Code[]; readonly close: string };

const LINE_WIDTH = WIDTH - 4;
const MOST_EMPTY_BATCHES = 3;

function flat(code: Code): string {
  if (typeof code === 'string') return code;
  const space = code.open.endsWith('{') && code.parts.length > 0 ? ' ' : '';
  return `${code.open}${space}${code.parts.map(flat).join(', ')}${space}${code.close}`;
}

function lines(code: Code, width: number): string[] {
  const text = flat(code);
  if (typeof code === 'string' || text.length <= width) return [text];
  const body: string[] = [];
  let canShareLine = false;
  for (const part of code.parts) {
    const partLines = lines(part, width - 2);
    partLines[partLines.length - 1] += ',';
    if (canShareLine && partLines.length === 1 && body[body.length - 1].length + partLines[0].length < width - 2) {
      body[body.length - 1] += ` ${partLines[0]}`;
    } else {
      for (const line of partLines) body.push(line);
    }
    canShareLine = partLines.length === 1;
  }
  return [code.open, ...indent(body), code.close];
}

const list = (open: string, parts: readonly Code[], close: string): Code => ({ open, parts, close });

function field(key: string, code: Code): Code {
  return typeof code === 'string' ? `${printKey(key)}: ${code}` : { ...code, open: `${printKey(key)}: ${code.open}` };
}

const arrayCode = (values: readonly unknown[], shortestRun?: number): Code =>
  list(
    '[',
    listSource(
      values.map(value => toSource(value)),
      shortestRun,
    ),
    ']',
  );

function prefixCode(prefix: Sparse<unknown>): Code {
  const { ticks: eventful } = prefix;
  const extras = (['ending', 'initial'] as const)
    .filter(key => key in prefix.extras)
    .map(key => field(key, toSource(prefix.extras[key])));
  if (extras.length === 0 && prefix.length - eventful.length <= MOST_EMPTY_BATCHES) {
    const batches = prefix.toPrefix().map(batch => arrayCode(batch));
    const folded = listSource(batches.map(flat));
    // A folded run cannot be broken over lines.
    const isBetter = folded.length < batches.length && folded.every(part => part.length < LINE_WIDTH - 6);
    return list('[', isBetter ? folded : batches, ']');
  }
  if (prefix.length !== (eventful.at(-1) ?? -1) + 1) extras.unshift(`ticks: ${prefix.length}`);
  const batches = list(
    '{',
    eventful.map((tick, index) => field(`${tick}`, arrayCode(prefix.batches[index]))),
    '}',
  );
  return list('prefixOf(', extras.length > 0 ? [batches, list('{', extras, '}')] : [batches], ')');
}

function fixedFormOf(script: Script, name: string): FixedForm {
  const suffix = name.replace(/^./, first => first.toUpperCase()).replace(/\W/g, '_');
  return kindOfFake(script).fixedForm(script, suffix);
}

function scriptCode(script: Script, name: string): Code {
  const { callee, args, options, shortestRun } = fixedFormOf(script, name);
  const rest = options.length > 0 ? [list('{', options, '}')] : [];
  return list(
    `${callee}(`,
    [...args.map(arg => (typeof arg === 'string' ? arg : arrayCode(arg, shortestRun))), ...rest],
    ')',
  );
}

function inputCode(input: unknown, name = ''): Code {
  if (isStream(input)) return prefixCode(toSparse('The input', input));
  if (isScript(input)) return scriptCode(input, name);
  return list(
    '{',
    Object.entries(input as object).map(([key, part]) => field(key, inputCode(part, key))),
    '}',
  );
}

function orderCode(order: StatedOrder): Code {
  return list(
    '{',
    Object.entries(order).map(([tick, entries]) => field(tick, arrayCode(entries))),
    '}',
  );
}

/** How many ticks it took to decide a case; Infinity if it took the end. */
function ticksToVerdict({ word, caseError, verdict }: Trace): number {
  if (caseError) return (caseError.tick ?? Infinity) + 1;
  return verdict()?.ended === false ? word.length : Infinity;
}

/** The input without what comes after so many ticks. */
function inputUpTo({ input, callsMade }: Trace, length: number): unknown {
  if (length === Infinity) return input;
  return mapInputs(input, (part, name) => {
    if (isStream(part)) return toSparse('The input', part).upTo(length);
    const script = part as Script;
    return kindOfFake(script).reached?.(script, callsMade[name!]) ?? script;
  });
}

/** An input as code, on one line. */
export function inputSource(input: unknown): string {
  return flat(inputCode(input));
}

/** The options with which a run goes on for as long as a case did, although it has no formula to wait for. */
function optionsOf(trace: Trace): RunOptions {
  const { settings, wasExtended, word, inputTicks } = trace;
  const given = optionsWithSeed(settings, trace.seed);
  if (wasExtended) return { ...given, quietTicks: word.length - inputTicks };
  const watchFor = watchForOf(trace);
  if (watchFor === undefined || watchFor.ms <= (given.watchFor?.ms ?? -1)) return given;
  return { ...given, watchFor, maxBusyTicks: undefined, maxQuietTicks: undefined };
}

/** The arguments of a call that runs the first ticks of a case again, and the user's names that they use. */
function callParts(
  trace: Trace,
  length: number,
  subjects: readonly string[],
  others: object = {},
  defaults: Readonly<Record<string, unknown>> = {},
): { parts: Code[]; yours: string[] } {
  const inputOrder = orderUpTo(trace.order?.stated, length);
  const options = Object.entries({ ...optionsOf(trace), inputOrder, ...others })
    .filter(([name, value]) => name !== 'show' && value !== undefined && !equal(value, defaults[name]))
    .map(([key, value]) => field(key, key === 'inputOrder' ? orderCode(inputOrder!) : toSource(value)));
  const functions = inputEntries(trace.input).flatMap(([name, part]) =>
    isScript(part) ? fixedFormOf(part, name!).functions : [],
  );
  return {
    parts: [inputCode(inputUpTo(trace, length)), ...subjects, ...(options.length > 0 ? [list('{', options, '}')] : [])],
    yours: [...subjects, ...functions],
  };
}

/** Code that runs a case again as a fixed test. It throws if the input cannot be written as code. */
export function snippetOf(trace: Trace): string[] {
  const { parts, yours } = callParts(trace, ticksToVerdict(trace), ['subject']);
  return [
    `// Supply your own ${yours.join(', ')} and formula.`,
    ...lines(list(`const run = await ${trace.settings.mode.fixedRun}(`, parts, ');'), LINE_WIDTH),
    'run.assert(formula);',
  ];
}

/** The same for a case of `compare`, with its own options. Those that have their defaults are left out. */
export function comparisonSnippetOf(trace: Trace, options: object, defaults: Record<string, unknown>): string[] {
  const { parts, yours } = callParts(trace, Infinity, ['before', 'after'], options, defaults);
  return [
    `// Supply your own ${yours.slice(0, -1).join(', ')} and ${yours.at(-1)}.`,
    ...lines(list('await compare(', parts, ').assert();'), LINE_WIDTH),
  ];
}
