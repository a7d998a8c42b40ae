import type * as fc from 'fast-check';
import { checkOptions, outOfRange, wrongType } from '../../arguments/checks.js';
import { checkCounts } from '../core/limits.js';
import { checkRespond, type CallScript, type ServiceScript } from './script.js';
import { isArbitrary } from '../../values/kinds.js';
import { countRange, tickRange, type Spec } from '../../drafts/draft.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';

/** Options of `fakeService`. Latencies count ticks. `explore` chooses what is left open. */
export interface ServiceOptions {
  /** The default is 0: later than the call, but in the same tick. */
  minLatency?: number;
  /** The default is 10 more than `minLatency`, or twice the longest duration in `around` if that is more. */
  maxLatency?: number;
  /** Durations that matter to the subject, such as its timeout. Latencies often hit them, or miss by one tick. */
  around?: readonly number[];
  /** What calls fail with. Without it, none fails. */
  errors?: fc.Arbitrary<unknown>;
  /** The share of calls that fail, from 0 to 1. The default is 0.3; raise it for long outages. */
  failureRate?: number;
  /** At most this many calls get generated behaviour; the rest succeed after `minLatency`. The default is 20. */
  maxCalls?: number;
}

/** The names of the options in `ServiceOptions`. */
export const SERVICE_OPTIONS = ['minLatency', 'maxLatency', 'around', 'errors', 'failureRate', 'maxCalls'];

/** Checks the options of a fake that is called. */
export function callsSpec(owner: string, options: ServiceOptions): Spec {
  const { minLatency, maxLatency, around, errors, failureRate, maxCalls } = options;
  checkCounts(owner, { maxCalls });
  if (failureRate !== undefined && !(failureRate >= 0 && failureRate <= 1))
    outOfRange(`${owner}: failureRate`, 'from 0 to 1', failureRate);
  if ((errors !== undefined || failureRate !== undefined) && !isArbitrary(errors))
    wrongType(
      `${owner}: ${errors === undefined ? 'with a failureRate, ' : ''}errors`,
      'a fast-check arbitrary',
      errors,
      "Say what calls fail with, as in errors: fc.constant(new Error('503')).",
    );
  return {
    role: 'calls',
    ticks: tickRange(owner, 'Latency', { min: minLatency, max: maxLatency, around }, 10),
    values: errors,
    faultRate: failureRate,
    count: countRange(`${owner} (maxCalls)`, 0, maxCalls, 20),
  };
}

/** The call that a step stands for. */
export function callOf(step: Drawn): CallScript {
  return 'value' in step ? { latency: step.ticks, error: step.value } : { latency: step.ticks };
}

/**
 * Stands in for an HTTP client, with generated latencies and errors. `respond` returns the plain response, not an
 * observable or a promise. Put it among the named inputs: the subject gets a function from a request to an observable.
 * It shrinks towards quick, successful calls.
 *
 * @example
 * const search = fakeService((text: string) => [text], { errors: fc.constant(new Error('503')) });
 * explore({ query, search }, ({ query, search }) => query.pipe(switchMap(search)));
 */
export function fakeService<Request, Response>(
  respond: (request: Request) => Response,
  options: ServiceOptions = {},
): fc.Arbitrary<ServiceScript<Request, Response>> {
  const owner = 'fakeService';
  checkRespond(owner, respond);
  checkOptions(owner, options, SERVICE_OPTIONS);
  const spec = callsSpec(owner, options);
  return new StepsArbitrary(spec).map(steps => ({
    kind: 'service',
    respond,
    calls: steps.map(callOf),
    latency: spec.ticks.min,
  }));
}
