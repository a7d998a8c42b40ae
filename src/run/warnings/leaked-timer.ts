import { operatorsAt } from '../../host/call-site.js';
import { duration } from '../../printing/duration.js';
import { warning } from '../../warnings/warning.js';
import type { CaseWarnings } from './case-warnings.js';

/** `leaked-timer`, given the subject's timers that have not run out after its teardown. */
export function warnOfLeakedTimers(
  warnings: CaseWarnings,
  timers: readonly { delay: number; awaited: boolean; place?: Error }[],
): void {
  const leaked = timers.find(timer => !timer.awaited);
  if (leaked === undefined) return;
  const { delay, place } = leaked;
  warnings.add('leaked-timer', () => {
    const operators = operatorsAt(place).join(' inside ');
    const cause = `A timer of ${duration(delay)}${operators && `, set by ${operators},`} was still pending after unsubscribing, and did not run out soon.`;
    const cure = 'Unsubscribe or clear it when the subject is destroyed, and call that from onTeardown.';
    return warning('leaked-timer', cause, cure, place);
  });
}
