import * as fc from 'fast-check';
import { scriptedService, type CallScript, type ServiceScript } from '../fakes/service-script.js';
import { checkFunction, checkOptions, outOfRange } from '../values/checks.js';
import { between, checkArbitrary } from './arbitraries.js';
import { durations } from './durations.js';

/** Options of `fakeService`. Latencies count ticks. */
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

/**
 * Generates the behaviour of a dependency that the subject calls as it would an HTTP client.
 * Put it among the named inputs of `forAllObservable`. It shrinks towards quick, successful calls.
 *
 * @example fakeService((query: string) => `results for ${query}`, { errors: fc.constant(new Error('503')) })
 */
export function fakeService<Request, Response>(
  respond: (request: Request) => Response,
  options: ServiceOptions = {},
): fc.Arbitrary<ServiceScript<Request, Response>> {
  const owner = 'fakeService';
  checkFunction(`${owner}: respond`, respond);
  checkOptions(owner, options, ['minLatency', 'maxLatency', 'around', 'errors', 'failureRate', 'maxCalls']);
  const { minLatency = 0, maxLatency, around, errors, failureRate = 0.3, maxCalls = 20 } = options;
  if (!(failureRate >= 0 && failureRate <= 1)) outOfRange(`${owner}: failureRate`, 'from 0 to 1', failureRate);
  if (options.failureRate !== undefined) checkArbitrary(`${owner}: with a failureRate, errors`, errors);
  const latencies = durations({ owner, noun: 'Latency', min: minLatency, max: maxLatency, defaultMax: 10, around });
  const call: fc.Arbitrary<CallScript> =
    errors === undefined
      ? latencies.map(latency => ({ latency }))
      : fc
          .tuple(fc.noBias(fc.integer({ min: 1, max: 100 })), latencies, checkArbitrary(`${owner}: errors`, errors))
          .map(([roll, latency, error]) => (roll > 100 * (1 - failureRate) ? { latency, error } : { latency }));
  return between(`${owner} (maxCalls)`, 0, maxCalls, call).map(calls =>
    scriptedService(respond, calls, { latency: minLatency }),
  );
}
