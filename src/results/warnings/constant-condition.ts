import { isScript, kindOfFake, typeOfEvent } from '../../fakes/fake-kinds.js';
import type { UserFunction } from '../../logic/syntax/functions-in.js';
import { escapeControls, printFunction } from '../../printing/print.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { takesSecondArgument } from '../../values/function-parameters.js';
import { likelyRemark, remark, warning, type Doubt } from '../../warnings/warning.js';
import type { FieldSpy, Part } from '../field-spy.js';
import { factsRead } from '../formula-reads.js';

const CODE = 'constant-condition';
const PLAIN_NAME = /^\w+$/;

/** Code that has the same value on every letter, why that is, and the cure. */
const CONSTANT_CODE: readonly (readonly [code: RegExp, cause: string, cure: string, doubt?: typeof warning])[] = [
  [
    /\.includes\(\s*(\{[^{}]*\}|\[[^[\]]*\])\s*\)/,
    'includes never finds a new object',
    'Use containsRecord, or some with a test of the fields.',
  ],
  [
    /\.(every|some|filter|find)\(\s*\(?[\w$,\s]*\)?\s*=>\s*\{(?![^{}]*\b(return|throw)\b)[^{}()]*\}/,
    'A function in braces without a return gives undefined',
    'Take out the braces, or add return.',
  ],
  [/\.(every|some|filter)\(\s*async\b(?!\s*[).=])/, 'A promise counts as true', 'Take out the async.'],
  [
    /(?<![\w$.!]|typeof )\w+\.ended\.(input|output)(?!\.kind\b|\.error\b)(\.\w+)?\s*[!=]==\s*(['"]|true|false)/,
    'An ending is an object or undefined',
    "Compare its kind with 'C' or 'E', as in l.ended.output?.kind === 'E'.",
  ],
  [
    /\.forEach\(\s*(\([^()]*\)|[\w$]+)\s*=>\s*\{([^{}]|\{[^{}]*\})*(\{[^{}]*)?\breturn (false|!1)\b/,
    'forEach ignores what its function returns',
    'Use a for…of loop, or every.',
    likelyRemark,
  ],
];

/** Functions whose source alone shows a condition that cannot change. */
export function constantCode(functions: readonly UserFunction[]): Doubt[] {
  return CONSTANT_CODE.flatMap(([code, cause, cure, doubt = warning]) => {
    const fn = functions.find(each => code.test(String(each)));
    return fn ? [doubt(CODE, `${cause}: ${printFunction(fn)}`, cure)] : [];
  });
}

/** Whether the source of a function compares the list at some keys by `===`, and never looks into it. */
function comparesList(fn: UserFunction, keys: readonly string[]): boolean {
  const source = String(fn);
  const last = keys.at(-1)!;
  // `latest`, `ended` and `subscribers` have the same names, and no lists.
  const list = `(?<![\\w$.])((?!latest\\.|ended\\.|subscribers\\.)[\\w$]+\\.${keys.join('\\.')}|${last})(?![\\w$.[]|\\?\\.)`;
  const comparison = `(?<!typeof )${list}\\s*[!=]==(?!\\s*(undefined|null|void))|['"\\d]\\s*[!=]==\\s*${list}`;
  return new RegExp(comparison).test(source) && !new RegExp(`\\b${last}\\??[.[]`).test(source);
}

/** Lists of the letter that the formula takes for values. */
export function listsTakenForValues(spy: FieldSpy, functions: readonly UserFunction[]): Doubt[] {
  const parts = spy.root.all;
  const isAlsoValue = (key: string): boolean =>
    parts.some(({ keys, isList, misses }) => misses.has(key) || (keys.at(-1) === key && !isList));
  const lists = factsRead(spy).filter(({ part }) => part.isList && part.keys[0] !== 'latest');
  return lists.flatMap(({ keys, part: { path, wasOpened, wasLeftAlone } }) => {
    const what = `${path} is an array of the values of one tick`;
    const cure = `Look into it, as with ${path}.includes(value), .some(…) or .length > 0.`;
    const mayBeCompared = wasLeftAlone && keys.every(key => PLAIN_NAME.test(key)) && !isAlsoValue(keys.at(-1)!);
    const comparing = mayBeCompared && functions.find(fn => comparesList(fn, keys));
    if (comparing)
      return [warning(CODE, `${what}, so it is never equal to a value: ${printFunction(comparing)}`, cure)];
    return wasOpened ? [] : [remark(CODE, `${what}. The formula took it, and was not seen to look into it.`, cure)];
  });
}

/** Objects of the letter that the formula compares with numbers, and never looks into. */
export function objectsTakenForNumbers({ root }: FieldSpy): Doubt[] {
  return root.all
    .filter(({ wasTakenForNumber, hadPrimitive, fields }) => wasTakenForNumber && !hadPrimitive && fields.size === 0)
    .map(({ path }) => warning(CODE, `${path} is an object, so as a number it is NaN.`, 'Compare one of its fields.'));
}

/** If a fact of the letter is about something that the inputs never supplied: the words for that, and the cure. */
export function lackOf(keys: readonly string[], statistics: CheckStatistics): [seen: string, cure: string] | undefined {
  const { busiest, endedInputs, ranges, calledFakes } = statistics;
  const { input, shape } = busiest!;
  if (keys[0] === 'ended' && keys[1] === 'input') {
    const name = shape.inputs ? keys[2] : 'input';
    if (name === undefined || endedInputs.has(name)) return undefined;
    const cure = 'Wrap its generator in streamGen.thenComplete(…) or streamGen.thenError(…).';
    return [`The input${shape.inputs ? ` ${escapeControls(name)}` : ''} never ended`, cure];
  }
  const [source, name, kind] = keys;
  if (source !== 'services' || !calledFakes.has(name)) return undefined;
  const script: unknown = Reflect.get(input as object, name);
  // What becomes of a client's callers is up to the subject.
  if (!isScript(script) || kindOfFake(script).needsSubscriber) return undefined;
  if (typeOfEvent(input, { source, name, kind })?.tally !== 'failures' || ranges[name].failures?.max !== 0)
    return undefined;
  const cure = "To test failures, give the fake errors: fc.constant(new Error('503')).";
  return [`No call of ${escapeControls(name)} failed`, cure];
}

/** Whether a function has more to say of the output once a part of the letter has something. It may not wait for a time. */
function goesOnToOutput(fn: UserFunction, { keys }: Part): boolean {
  const words = String(fn).split(/[^\w$]+/);
  return words.includes(keys.at(-1)!) && words.includes('output') && !takesSecondArgument(fn);
}

/** What the formula looks out for, and the inputs never supplied. It is a warning if the formula got to read nothing else. */
export function factsNeverSupplied(
  spy: FieldSpy,
  functions: readonly UserFunction[],
  statistics: CheckStatistics,
): Doubt[] {
  const facts = factsRead(spy).map(({ keys, part }) => ({ part, lack: lackOf(keys, statistics) }));
  const readsNothingElse = facts.every(({ lack }) => lack !== undefined);
  return facts.flatMap(({ part, lack }) => {
    if (lack === undefined) return [];
    const [seen, cure] = lack;
    const stuck = readsNothingElse && functions.find(fn => goesOnToOutput(fn, part));
    return stuck
      ? [warning(CODE, `${seen}, so this never got to look at the output: ${printFunction(stuck)}`, cure)]
      : [remark(CODE, `${seen}, although the formula reads ${part.path}.`, cure)];
  });
}
