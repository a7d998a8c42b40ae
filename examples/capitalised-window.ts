// After Raphael Brugier's "Testing strategy for Spark Streaming": capitals, in a window of length 3 and slide 2.
import * as fc from 'fast-check';
import { pipe } from 'rxjs';
import { always, batchGen, bind, forAllDStream, named, soFar, streamGen } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import type { Example } from './example';

const letters = streamGen.ofNtoM(1, 12, batchGen.ofNtoM(0, 2, fc.constantFrom(...'abcdef')));
const capitalise = ds.map((letter: string) => letter.toUpperCase());

/** Every second tick shows the last three batches in capitals. The faulty subject's window is too short. */
export const capitalisedWindow: Example<ds.DStreamOperator<string, string>> = {
  right: pipe(capitalise, ds.window({ length: 3, slide: 2 })),
  faulty: pipe(capitalise, ds.window({ length: 2, slide: 2 })),
  check: (subject, options) =>
    forAllDStream(letters, subject, { tickMs: 1000 }).check(
      always(
        bind(({ output }, time) =>
          time % 2000 === 0
            ? output.length === 0
            : named(
                'the output is the last three batches in capitals',
                soFar(
                  l => l.input,
                  recent => output.join('') === recent.join('').toUpperCase(),
                  3,
                ),
              ),
        ),
      ),
      options,
    ),
};
