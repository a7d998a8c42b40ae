import { isScript, kindOfFake } from '../../fakes/fake-kinds.js';
import { escapeControls } from '../../printing/print.js';
import type { Node } from '../../logic/syntax/formula.js';
import { inputEntries } from '../../run/named-inputs.js';
import { eventsOf } from '../../run/trace.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import type { Runner } from '../../search/runner.js';
import { hasMethod } from '../../values/kinds.js';
import { warning, type Warning } from '../../warnings/warning.js';
import { forbidsCalls } from '../forbids-calls.js';

/** What the cases show of why no call was made, and the cure. */
function diagnosis(
  { coldMethod, busiest, samples }: CheckStatistics,
  name: string,
  isFetch: boolean,
): [seen: string, cure: string] {
  const [note] = samples.flatMap(({ fakeNotes }) => fakeNotes[name]);
  if (note !== undefined) return [` There, ${note}`, 'Correct the request.'];
  if (coldMethod !== undefined)
    return [
      ` The method ${escapeControls(coldMethod)} returned an observable, which drive did not subscribe to.`,
      'Write drive(target, calls, { subscribe: true }).',
    ];
  if (eventsOf(busiest!).some(({ source, value }) => source === 'output' && hasMethod(value, 'subscribe')))
    return [' The output emitted an observable.', 'Use switchMap, concatMap or mergeMap in place of map.'];
  if (isFetch)
    return [
      ' The global fetch is only that of the first fakeHttp, and one that was saved at import is the real one.',
      'Give its fetch to the code under test, and subscribe to what makes the request; or leave it out.',
    ];
  return ['', 'Give it to the code under test, and subscribe to what it returns, as switchMap does; or leave it out.'];
}

/** `unused-fake`. */
export function unusedFakes({ statistics, explored, factory }: Runner, formula: Node | undefined): Warning[] {
  const { busiest, calledFakes, hadWholeCase } = statistics;
  // A verdict may end each case before its first call. Pilots run to their end.
  if (!hadWholeCase && factory.chooser === undefined) return [];
  const unused = inputEntries(busiest!.input).flatMap(([name = '', part]) => {
    const kind = isScript(part) ? kindOfFake(part) : undefined;
    const takesCalls = kind !== undefined && 'started' in kind.events && !kind.needsSubscriber;
    const wasCalled = calledFakes.has(name) || (explored[name]?.calls?.max ?? 0) > 0;
    return takesCalls && !wasCalled && !(formula && forbidsCalls(formula, name, statistics)) ? [{ name, kind }] : [];
  });
  return unused.map(({ name, kind }) => {
    const [seen, cure] = diagnosis(statistics, name, kind.replacesFetch === true);
    return warning('unused-fake', `No case called the fake ${escapeControls(name)}.${seen}`, cure);
  });
}
