// Example 1 of the paper: a user who has once been dishonest is listed as banned from then on.
import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { always, and, batchGen, containsRecord, forAllDStream, implies, named, streamGen, until } from 'rxjs-ltl';
import type { Batch, Formula, Letter } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

type Activity = readonly [id: number, honest: boolean];

const BAD_ID = 15;
const goodBatch = batchGen.ofN(
  20,
  fc.integer({ min: 1, max: 50 }).map((id): Activity => [id, true]),
);
const badBatch = batchGen.union(goodBatch, batchGen.ofN(1, fc.constant<Activity>([BAD_ID, false])));

/** Honest batches until a dishonest one comes, then ten of either kind. */
export const activity = streamGen.concat(
  batchGen.until(goodBatch, badBatch, 10),
  batchGen.always(fc.oneof(goodBatch, badBatch), 10),
);

type BanLetter = Letter<Batch<Activity>, Batch<number>>;

const isBanned = named<BanLetter>('user 15 is banned', l => l.output.includes(BAD_ID));

/** Nobody is banned until user 15 is; and each time user 15 cheats, the ban lasts for five instants. */
export const staysBanned: Formula<BanLetter> = and(
  until(
    named('all is well', l => l.input.every(([, honest]) => honest) && l.output.length === 0),
    isBanned,
    10,
  ),
  always(
    implies(
      named(
        'user 15 cheats',
        containsRecord(l => l.input, [BAD_ID, false]),
      ),
      always(isBanned, 5),
    ),
    10,
  ),
);

/** The stateful subject remembers; the faulty one forgets after each batch. */
export const bannedUsers: Example<ds.DStreamOperator<Activity, number>> = {
  right: pipe(
    ds.filter(([, honest]) => !honest),
    ds.updateStateByKey(() => 'banned'),
    ds.keys(),
  ),
  faulty: pipe(
    ds.filter(([, honest]) => !honest),
    ds.keys(),
  ),
  // The quiet ticks let a late cheat be watched for its full five instants.
  check: (subject, options) => forAllDStream(activity, subject, { quietTicks: 4 }).check(staysBanned, options),
};
