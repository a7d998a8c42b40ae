// A function of one batch needs no clock: a batch generator and a stream of one tick are enough.
import * as fc from 'fast-check';
import { and, at, batchGen, forAllDStream, sameSet } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

/** `distinct` keeps every value, once. The faulty one drops only adjacent repeats. */
export const distinctRecords: Example<(batch: readonly number[]) => number[]> = {
  right: batch => [...new Set(batch)],
  faulty: batch => batch.filter((value, index) => value !== batch[index - 1]),
  check: (distinct, options) =>
    forAllDStream(batchGen.now(batchGen.of(fc.nat(5))), ds.transform(distinct)).check(
      and(
        sameSet(
          l => l.output,
          l => l.input,
        ),
        at(
          l => l.output,
          values => new Set(values).size === values.length,
        ),
      ),
      options,
    ),
};
