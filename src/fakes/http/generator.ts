import * as fc from 'fast-check';
import { checkChoice, checkOptions, misuse, wrongType } from '../../arguments/checks.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';
import { isArray, isObject } from '../../values/kinds.js';
import { sometimes } from '../core/bad-luck.js';
import { SHARES, handledAfterOf, type ServerOptions } from '../server/generator.js';
import { SERVICE_OPTIONS, callsSpec } from '../service/generator.js';
import { PIECES_BEFORE_FAILURE, arrivalsOf, type Arrival, type StepOptions } from '../stepped/generator.js';
import {
  checkFailure,
  checkHttp,
  type HttpCall,
  type HttpCallScript,
  type HttpFailure,
  type HttpScript,
} from './script.js';

/** Options of `fakeHttp`. A latency is the time to the headers, and a gap comes before each piece of the body. */
export interface HttpOptions<State = undefined> extends Omit<ServerOptions, 'errors'>, StepOptions {
  /** Makes the server's state for each case. A call that fails or is cancelled may then have taken effect. */
  state?: () => State;
  /** How calls fail at random. The default is `['network', 'truncated', 429, 500, 503]`. */
  failures?: false | readonly HttpFailure[];
}

type Failure = Pick<HttpCallScript, 'error' | 'failAfter' | 'retryAfter'>;
type Detail = Arrival & { readonly share?: number };

const OWNER = 'fakeHttp';
const OPTIONS = [
  ...SERVICE_OPTIONS.filter(name => name !== 'errors'),
  'minGap',
  'maxGap',
  'state',
  'handleAt',
  'failures',
];
const USUAL_FAILURES = ['network', 'truncated', 429, 500, 503] as const;
const SECONDS_TO_RETRY = sometimes(1, fc.constantFrom(1, 2, 5, 30));

function detailsOf(error: HttpFailure): fc.Arbitrary<Failure> {
  if (error === 'truncated')
    return PIECES_BEFORE_FAILURE.map(failAfter => (failAfter ? { error, failAfter } : { error }));
  if (error !== 429 && error !== 503) return fc.constant({ error });
  return SECONDS_TO_RETRY.map(retryAfter => (retryAfter ? { error, retryAfter } : { error }));
}

function failuresOf({
  failures = USUAL_FAILURES,
  failureRate,
}: HttpOptions<unknown>): fc.Arbitrary<Failure> | undefined {
  if (failures !== false && !isArray(failures))
    wrongType(`${OWNER}: failures`, 'false or an array', failures, "Write ['network', 503], or leave it out for all.");
  const kinds = failures || [];
  for (const kind of kinds) checkFailure(`${OWNER}: each of the failures`, kind);
  if (kinds.length > 0) return fc.noBias(fc.oneof({ withCrossShrink: true }, ...kinds.map(detailsOf)));
  if (failureRate)
    throw misuse(new TypeError(`${OWNER}: without failures, failureRate has no effect. Leave one of them out.`));
  return undefined;
}

function callOf({ ticks, value, detail }: Drawn): HttpCallScript {
  const failure = value as Failure | undefined;
  const { share, ...arrival } = (detail ?? {}) as Detail;
  const error = failure?.error;
  // A server that refuses a request, as with 429, has not carried it out.
  const isRefused = typeof error === 'number' && error < 500;
  return {
    latency: ticks,
    ...(error === undefined || error === 'truncated' ? arrival : undefined),
    ...failure,
    ...(share === undefined || isRefused ? undefined : { handledAfter: handledAfterOf(ticks, share) }),
  };
}

/**
 * Stands in for the network behind `fetch`. `respond` returns a plain value, which is sent as JSON, an `httpReply`, or a
 * `Response`, or a promise of one. Calls are slow, fail, and bring their bodies in pieces. It shrinks towards quick, whole answers.
 *
 * @example
 * const http = fakeHttp(({ query }) => ({ products: [query.q] }));
 * explore({ texts, http }, ({ texts }) => texts.pipe(switchMap(text => fromFetch(`/search?q=${text}`))));
 */
export function fakeHttp<State = undefined>(
  respond: (request: HttpCall, state: State) => unknown,
  options: HttpOptions<State> = {},
): fc.Arbitrary<HttpScript<State>> {
  if (isObject(options) && 'errors' in options)
    throw misuse(new TypeError(`${OWNER}: it has no option errors. Write failures: ['network', 'truncated', 503].`));
  checkOptions(OWNER, options, OPTIONS);
  const { state, handleAt, failureRate } = options;
  checkHttp(OWNER, respond, state);
  checkChoice(`${OWNER}: handleAt`, handleAt, ['any', 'answer']);
  const errors = failuresOf(options);
  const spec = callsSpec(OWNER, { ...options, errors, failureRate: errors && failureRate });
  const { gap, answerGaps, arrivals } = arrivalsOf(OWNER, options, true);
  const details = fc
    .tuple(arrivals, state && handleAt !== 'answer' ? SHARES : fc.constant(undefined))
    .map(([arrival, share]): Detail => ({ share, ...arrival }));
  return new StepsArbitrary({ ...spec, details, answerGaps, races: state && 'calls' }).map(steps => ({
    kind: 'http',
    respond,
    state,
    calls: steps.map(callOf),
    latency: spec.ticks.min,
    gap,
  }));
}
