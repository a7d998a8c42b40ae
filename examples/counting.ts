import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { always, batchGen, forAllDStream, sameRecords, streamGen } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

/** From the sscheck slides: each output batch is the size of the input batch. The faulty subject skips empty ones. */
export const batchSize: Example<ds.DStreamOperator<number, number>> = {
  right: ds.count(),
  faulty: pipe(
    ds.map(() => 1),
    ds.reduce((a, b) => a + b),
  ),
  check: (subject, options) =>
    forAllDStream(batchGen.always(batchGen.ofNtoM(0, 10, fc.nat()), 10), subject).check(
      always(
        sameRecords(
          l => l.output,
          l => [l.input.length],
        ),
        10,
      ),
      options,
    ),
};

const tally = (letters: readonly string[]): [string, number][] =>
  [...new Set(letters)].map(letter => [letter, letters.filter(other => other === letter).length]);

/** Figure B 2 of the paper: the letters of each batch are counted. The faulty subject carries counts over. */
export const letterCount: Example<ds.DStreamOperator<string, readonly [string, number]>> = {
  right: pipe(
    ds.mapToPair(letter => [letter, 1]),
    ds.reduceByKey((a, b) => a + b),
  ),
  faulty: ds.countByValueAndWindow({ length: 2 }),
  check: (subject, options) =>
    forAllDStream(streamGen.ofNtoM(1, 10, batchGen.ofNtoM(1, 4, fc.constantFrom(..."aegilnost', "))), subject).check(
      always(
        sameRecords(
          l => l.output,
          l => tally(l.input),
        ),
      ),
      options,
    ),
};
