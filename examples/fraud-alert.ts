// A card that pays three times within a minute is reported for as long as that is so. A batch is a second.
import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { always, bind, exploreDStream, named, soFar, streamGen } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

const MINUTE = 60;
const SUSPICIOUS = 3;

const payments = streamGen.events(fc.constantFrom('visa', 'amex'));

/** The cards that have paid too often in the last so many batches. */
const alerts = (length: number): ds.DStreamOperator<string, string> =>
  pipe(
    ds.countByValueAndWindow({ length }),
    ds.filter(([, count]) => count >= SUSPICIOUS),
    ds.keys(),
  );

const suspects = (cards: readonly string[]): string[] =>
  [...new Set(cards)].filter(card => cards.filter(other => other === card).length >= SUSPICIOUS).sort();

/** The faulty subject's window is one batch too short. */
export const fraudAlert: Example<ds.DStreamOperator<string, string>> = {
  right: alerts(MINUTE),
  faulty: alerts(MINUTE - 1),
  check: (subject, options) =>
    exploreDStream(payments, subject).check(
      always(
        bind(({ output }) =>
          named(
            'the alerts are the cards with three payments in the last minute',
            soFar(
              l => l.input,
              recent => suspects(recent).join() === [...output].sort().join(),
              MINUTE,
            ),
          ),
        ),
      ),
      options,
    ),
};
