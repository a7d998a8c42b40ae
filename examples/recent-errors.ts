// The README's example of a DStream.
import * as fc from 'fast-check';
import { always, batchGen, exploreDStream, implies } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

const calm = batchGen.ofNtoM(0, 3, fc.constant('ok'));
const logs = batchGen.until(calm, batchGen.ofN(1, fc.constant('error')), 10);

/** An error must stay in the window for three batches. */
export const recentErrors: Example<ds.DStreamOperator<string, string>> = {
  right: ds.window({ length: 3 }),
  faulty: ds.window({ length: 2 }),
  check: (subject, options) =>
    exploreDStream(logs, subject).check(
      always(
        implies(
          l => l.input.includes('error'),
          always(l => l.output.includes('error'), 3),
        ),
      ),
      options,
    ),
};
