// The README's example of a rewrite.
import * as fc from 'fast-check';
import { auditTime, debounce, debounceTime, timer, type MonoTypeOperatorFunction } from 'rxjs';
import { compare, streamGen } from 'rxjs-ltl';
import type { Example } from './example';

const query = streamGen.events(fc.lorem(), { repeats: true });

/** The new operator must do what `debounceTime` did. */
export const rewrite: Example<MonoTypeOperatorFunction<string>> = {
  right: debounce(() => timer(300)),
  faulty: auditTime(300),
  check: (rewritten, options) => compare(query, debounceTime<string>(300), rewritten).check(options),
};
