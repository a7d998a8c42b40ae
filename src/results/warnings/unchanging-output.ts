import type { Node } from '../../logic/syntax/formula.js';
import { escapeControls, print } from '../../printing/print.js';
import type { Trace } from '../../run/trace.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { likelyRemark, type Doubt } from '../../warnings/warning.js';
import { factsRead, readsOfFormula, shortBeginnings } from '../formula-reads.js';
import { isAboutErrors } from '../spoiling/value-spoiler.js';

interface Sides {
  readonly output: unknown;
  readonly ended?: { readonly output: unknown };
}

const WIDEST_VALUE = 60;

const partOf = (side: unknown, name: string | undefined): unknown =>
  name === undefined ? side : (side as Record<string, unknown> | undefined)?.[name];

/** The only value of an output, if that came at the start, and looks as if more should have followed. */
function onlyValueOf(
  { word: { letters } }: Trace,
  name: string | undefined,
  isAllStill: boolean,
): { value: unknown } | undefined {
  const valuesIn = (letter: unknown): readonly unknown[] => partOf((letter as Sides).output, name) as unknown[];
  if (letters.length === 0 || valuesIn(letters[0]).length !== 1) return undefined;
  const [value] = valuesIn(letters[0]);
  const hasEnded = partOf((letters[0] as Sides).ended?.output, name) !== undefined;
  // A flag or an error may be meant never to change.
  const isState = isAllStill && typeof value !== 'boolean' && value !== null;
  const isSuspect = value === undefined || isState ? !isAboutErrors(name ?? '') : hasEnded;
  return isSuspect && letters.every((letter, at) => at === 0 || valuesIn(letter).length === 0) ? { value } : undefined;
}

/** `cannot-fail`, for an output that the formula reads and that no input can change: `of(cart.items)`, `watch(() => cart.itmes)`. */
export function unchangingOutputs(
  { samples, busiest, hadWholeCase, laterOutputs, longestInput }: CheckStatistics,
  formula: Node,
): Doubt[] {
  const { shape, items } = busiest!;
  if (items === 0 || !hadWholeCase) return [];
  const isAllStill = laterOutputs.size === 0 && longestInput > 1;
  return (shape.outputs ?? [undefined]).flatMap(name => {
    if (laterOutputs.has(name)) return [];
    const only = onlyValueOf(busiest!, name, isAllStill);
    if (!only || !samples.every(trace => print(onlyValueOf(trace, name, isAllStill)) === print(only))) return [];
    const facts = factsRead(readsOfFormula(formula, shortBeginnings(samples)));
    if (!facts.some(({ keys }) => keys[0] === 'output' && (name === undefined || keys[1] === name))) return [];
    const output = name === undefined ? 'The output' : `The output ${escapeControls(name)}`;
    const cause = `${output} emitted ${print(only.value, WIDEST_VALUE)} at the start, and nothing more, whatever the input.`;
    const cure =
      only.value === undefined
        ? 'Look for a misspelt field, or a missing return, in the function that you gave to watch.'
        : 'To follow a field, return watch(() => store.field) in place of of(store.field), and read it inside that function.';
    return [likelyRemark('cannot-fail', cause, cure)];
  });
}
