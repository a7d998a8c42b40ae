import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { escapeControls } from '../../printing/print.js';
import type { Node } from '../../logic/syntax/formula.js';
import { functionsIn } from '../../logic/syntax/functions-in.js';
import { inputEntries } from '../../run/named-inputs.js';
import { eventsOf } from '../../run/trace.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import type { Runner } from '../../search/runner.js';
import { ignoresField, ignoresFirstArgument } from '../../values/function-parameters.js';
import { hasMethod } from '../../values/kinds.js';
import { remark, warning, type Doubt } from '../../warnings/warning.js';
import { forbidsCalls } from '../forbids-calls.js';
import { factsRead, longBeginnings, readsOfFormula } from '../formula-reads.js';

const ALWAYS_TRUE = /=>\s*true$/;

/** What the cases show of why no call was made, the cure, and whether that has to be a mistake. */
function diagnosis({ coldMethod, busiest }: CheckStatistics): [seen: string, cure: string, isCertain: boolean] {
  if (coldMethod !== undefined)
    return [
      ` The method ${escapeControls(coldMethod)} returned an observable, which drive did not subscribe to.`,
      'Write drive(target, calls, { subscribe: true }).',
      true,
    ];
  if (eventsOf(busiest!).some(({ source, value }) => source === 'output' && hasMethod(value, 'subscribe')))
    return [' The output emitted an observable.', 'Use switchMap, concatMap or mergeMap in place of map.', true];
  return [
    '',
    'Give it to the code under test, and subscribe to what it returns, as switchMap does; or leave it out.',
    false,
  ];
}

/** `unused-fake`. */
export function unusedFakes({ statistics, explored, factory }: Runner, formula: Node): Doubt[] {
  const { busiest, calledFakes, hadWholeCase } = statistics;
  // A verdict may end each case before its first call. Pilots run to their end.
  if (!hadWholeCase && factory.chooser === undefined) return [];
  const unused = inputEntries(busiest!.input).flatMap(([name = '', part]) => {
    const kind = isScript(part) ? kindOfFake(part) : undefined;
    const takesCalls = kind !== undefined && 'started' in kind.events && !kind.needsSubscriber;
    const wasCalled = calledFakes.has(name) || (explored[name]?.calls?.max ?? 0) > 0;
    return takesCalls && !wasCalled && !forbidsCalls(formula, name, statistics) ? [name] : [];
  });
  if (unused.length === 0) return [];
  const [seen, cure, isCertain] = diagnosis(statistics);
  const facts = factsRead(readsOfFormula(formula, longBeginnings(statistics.samples)));
  const looksPastLetters = functionsIn(formula).some(fn => ignoresFirstArgument(fn) && !ALWAYS_TRUE.test(String(fn)));
  return unused.map(name => {
    const cause = `No case called the fake ${escapeControls(name)}.${seen}`;
    // What the subject would make of an answer cannot be tried, so any look at what it does may rule the answer out.
    const looksAtSubject = facts.some(
      ({ keys: [side, each] }) => side !== 'input' && (side !== 'services' || each !== name),
    );
    const mayBeMeant =
      (looksAtSubject || looksPastLetters) && !isCertain && !ignoresField(factory.definition.subject, name);
    return (mayBeMeant ? remark : warning)('unused-fake', cause, cure);
  });
}
