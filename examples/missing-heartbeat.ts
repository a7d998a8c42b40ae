// A device that sends no heartbeat for five minutes is reported, and no sooner. A batch is a second.
import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { and, exploreDStream, rules, streamGen } from 'rxjs-ltl';
import type { Batch, Letter } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

type DeviceLetter = Letter<Batch<string>, Batch<string>>;

const DEVICES = ['pump', 'valve'];
const SILENCE_MS = 300_000;

/** Emits each device in the first batch that comes more than `timeout` batches after its last heartbeat. */
const silentDevices = (timeout: number): ds.DStreamOperator<string, string> =>
  pipe(
    ds.mapToPair(device => [device, true]),
    ds.mapWithState((_device, beat, state: ds.State<boolean>) => void state.update(beat), {
      timeout,
      onTimeout: device => device,
    }),
  );

const reportedInTime = DEVICES.flatMap(device => {
  const beat = (l: DeviceLetter): boolean => l.input.includes(device);
  const alert = (l: DeviceLetter): boolean => l.output.includes(device);
  return [
    rules.follows(beat, alert, { within: { ms: SILENCE_MS }, unless: beat }),
    rules.never(alert, { after: beat, for: { ms: SILENCE_MS - 1000 } }),
  ];
});

/** The faulty subject's alert is one batch late. */
export const missingHeartbeat: Example<ds.DStreamOperator<string, string>> = {
  right: silentDevices(299),
  faulty: silentDevices(300),
  check: (subject, options) =>
    exploreDStream(streamGen.events(fc.constantFrom(...DEVICES)), subject).check(and(...reportedInTime), options),
};
