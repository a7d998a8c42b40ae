import * as fc from 'fast-check';
import type { Observable } from 'rxjs';
import { checkFunction, checkOptions } from '../../arguments/checks.js';
import { checkArbitrary } from '../../drafts/check-arbitrary.js';
import { OBSERVABLES } from '../../run/modes/observables.js';
import type { Context } from '../../run/types.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { silence } from '../prefixes.js';
import { sizeOf } from '../sizes.js';
import { published } from '../sparse-arbitraries.js';
import { Capture, seeds, type CaptureOptions } from './capture.js';

/**
 * Builds an observable from generated parameters, and gives what it emits in each tick of the virtual clock.
 * The date starts at 0, and `Math.random` follows fast-check's seed. It shrinks through the parameters.
 * The prefix stays open; `thenComplete` ends it.
 *
 * @example streamGen.fromObservable(fc.integer({ min: 1, max: 50 }), period => interval(period).pipe(take(5)))
 */
export function fromObservable<P, T>(
  parameters: fc.Arbitrary<P>,
  create: (parameters: P, context: Context) => Observable<T>,
  options: CaptureOptions = {},
): StreamArbitrary<T> {
  const owner = 'streamGen.fromObservable';
  checkFunction(`${owner}: the factory`, create);
  checkOptions(owner, options, ['tickMs', 'maxTicks']);
  const capture = new Capture(owner, OBSERVABLES, options);
  const captured = fc
    .tuple(checkArbitrary(`${owner}: the parameters`, parameters), seeds)
    .map(([values, seed]) => capture.run<T>(silence(0), (_, context) => create(values, context), seed));
  return published(captured, sizeOf(parameters));
}
