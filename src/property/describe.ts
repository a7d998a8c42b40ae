import { explainCause } from '../logic/explanation/explain.js';
import { milliseconds } from '../report/layout.js';
import type { Sections } from '../report/sections.js';
import type { Trace } from '../run/trace.js';
import { plural, print } from '../values/print.js';

/** The note about a case that automatic quiet ticks gave up on. */
export const CUT_NOTE =
  'cut short with timers or deadlines still pending, so what came later went unchecked. ' +
  'Set quietTicks to say how long to watch, or raise maxQuietTicks and maxBusyTicks.';

const VIRTUAL_GLOBALS = 'Pass { virtualGlobals: true } after the subject.';

/** The note about a timer that the virtual clock could not see. */
export function realTimerNote(name: string): string {
  return `The subject called the real ${name}, which a case does not wait for. ${VIRTUAL_GLOBALS}`;
}

/** How a case came out, as the end of a sentence. */
export function outcomeOf({ mishap, verdict, settings }: Trace): string {
  if (mishap)
    return `${mishap.what.replace(/^(The|An?) /, word => word.toLowerCase())} at ${milliseconds(mishap.tick * settings.tickMs)}`;
  const { value, at, ended, consumed } = verdict()!;
  if (at === undefined) return `the formula is ${value} after ${plural(consumed, 'tick')}`;
  return `the formula is ${value} ${ended ? 'when the run ends ' : ''}at ${milliseconds(at.time!)}`;
}

/** The sentences that say why a case did not pass. */
export function reasonsOf({ mishap, verdict, settings }: Trace): string[] {
  if (mishap) {
    const observable = mishap.what.startsWith('The output') && settings.mode === 'observable';
    return [
      print(mishap.error, 400),
      ...(observable ? ["If that is expected, pass { errors: 'observe' } after the subject, and check l.ended."] : []),
    ];
  }
  const cause = verdict()?.cause;
  if (!cause) return [];
  return explainCause(cause, ({ index, time }) => milliseconds(time ?? index! * settings.tickMs));
}

/** The parts of a report that depend only on the case. */
export function describeCase(opening: string, trace: Trace): Sections & { notes: string[] } {
  const notes = [
    ...(trace.cut ? [`This case was ${CUT_NOTE}`] : []),
    ...(trace.realTimer ? [realTimerNote(trace.realTimer)] : []),
  ];
  if (trace.readRealDate)
    notes.push(`The subject read the real Date.now, which ticks do not advance. ${VIRTUAL_GLOBALS}`);
  return { headline: `${opening}: ${outcomeOf(trace)}.`, why: reasonsOf(trace), trace, notes };
}
