import type { Zone } from './async-context.js';
import type { Timer } from './timer-queue.js';

/** Makes a timer a task of the current zone, which is then unstable while that is pending. It tells whether it could. */
export function makeZoneTask({ current: zone }: { current?: Zone }, timer: Timer, source: string): boolean {
  if (zone?.scheduleMacroTask === undefined) return false;
  const data = { isPeriodic: source === 'setInterval', delay: timer.delay };
  const cancelledByZone = (): void => {
    timer.onCancel = undefined;
    if (!timer.cancelled) timer.cancel();
  };
  const task = zone.scheduleMacroTask(source, timer.work, data, () => undefined, cancelledByZone);
  const invoke = (): void => task.invoke();
  const cancelTask = (): void => {
    if (task.state === 'scheduled' || (task.state === 'running' && data.isPeriodic)) zone.cancelTask(task);
  };
  timer.work = invoke;
  timer.onCancel = cancelTask;
  return true;
}
