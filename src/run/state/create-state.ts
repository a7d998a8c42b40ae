import type { ClockListener } from '../../clock/virtual-time/clock-listener.js';
import { VirtualClock } from '../../clock/virtual-time/virtual-clock.js';
import { here } from '../../host/call-site.js';
import type { Length } from '../../length/length.js';
import { RecordSnapshots } from '../../snapshots/record-snapshots.js';
import { EventLog } from '../events.js';
import type { Settings } from '../options.js';
import { CaseWarnings } from '../warnings/case-warnings.js';
import { longDelay, overflowOf } from '../warnings/long-delay.js';
import { CaseErrors } from './case-errors.js';
import { EngineOperators } from './engine-operators.js';
import { OwnSubscriptions } from './own-subscriptions.js';
import { RealTimeUse, endlessWork } from './real-time-use.js';
import { StatePolls } from './state-polls.js';
import { StepLimit } from './step-limit.js';
import { TickRunner } from './tick-runner.js';

/** The owners of a case's state. Only the case sees them all; each of its parts names those that it needs. */
export interface CaseState {
  readonly settings: Settings;
  readonly clock: VirtualClock;
  readonly clockListener: ClockListener;
  readonly ticks: TickRunner;
  readonly steps: StepLimit;
  readonly errors: CaseErrors;
  readonly warnings: CaseWarnings;
  readonly events: EventLog;
  readonly snapshots: RecordSnapshots;
  readonly polls: StatePolls;
  readonly realTime: RealTimeUse;
  readonly ownSubscriptions: OwnSubscriptions;
  readonly operators: EngineOperators;
}

/** The state of a new case. `isSync` says that it is run without waiting for promises. */
export function createState(settings: Settings, isSync: boolean, length: Length): CaseState {
  const errors = new CaseErrors(() => ticks.current);
  const warnings = new CaseWarnings();
  const steps = new StepLimit(errors, settings.maxSteps, length.stepsPerTick, length.recordedSteps);
  const realTime = new RealTimeUse(errors, warnings);
  const clockListener: ClockListener = {
    fail: (what, error) => errors.fail(what, error),
    spend: on => steps.spend(on),
    noteNewTimer: () => steps.noteNewTimer(),
    noteRealUse: (use, name, delay) => realTime.note(use, name, delay),
    noteOpenIo: isOpen => realTime.noteOpenIo(isOpen),
    noteEndlessWork: (name, place) => errors.abort(endlessWork(settings, name, place)),
    noteOverlongDelay(ms) {
      if (settings.longDelays === 'fail' && !settings.allow.includes('long-delay'))
        return errors.fail('The subject set a timer that overflows', new RangeError(overflowOf(ms).join(' ')));
      if (warnings.has('long-delay')) return;
      const place = here();
      warnings.add('long-delay', () => longDelay(ms, place));
    },
  };
  const clock = new VirtualClock(settings.epoch, clockListener, isSync ? [] : undefined);
  const ticks: TickRunner = new TickRunner(clock, settings.tickMs, steps, errors);
  return {
    settings,
    clock,
    clockListener,
    ticks,
    steps,
    errors,
    warnings,
    events: new EventLog(clock),
    snapshots: new RecordSnapshots(),
    polls: new StatePolls(),
    realTime,
    ownSubscriptions: new OwnSubscriptions(),
    operators: new EngineOperators(ticks),
  };
}
