import * as fc from 'fast-check';
import { checkChoice, checkOptions } from '../../arguments/checks.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';
import { SERVICE_OPTIONS, callsSpec, type ServiceOptions } from '../service/generator.js';
import { PIECES_BEFORE_FAILURE, arrivalsOf, type Arrival, type StepOptions } from '../stepped/generator.js';
import type { SteppedCallScript } from '../stepped/script.js';
import { checkStreamingRespond, type StreamingServiceScript } from './script.js';

/** Options of `fakeStreamingService`. A latency is the time to the first chunk; `errors` come before, between or after the chunks. */
export interface StreamingServiceOptions extends ServiceOptions, StepOptions {
  /** Whether the chunks, which are then all texts or all bytes, are split and joined anywhere but inside a surrogate pair. The default is false. */
  split?: boolean;
}

function callOf({ ticks, value, detail }: Drawn): SteppedCallScript {
  return { latency: ticks, ...(detail as Arrival | undefined), ...(value as object | undefined) };
}

/**
 * Stands in for an API that streams its answer. `respond` returns the chunks, and the fake adds the waiting. The subject
 * gets a function from a request to an observable, which also has `iterable`. It shrinks towards quick, whole answers.
 *
 * @example
 * const chat = fakeStreamingService((prompt: string) => ['You said ', prompt], { errors: fc.constant(new Error('reset')) });
 * explore({ prompts, chat }, ({ prompts, chat }) => prompts.pipe(switchMap(prompt => chat(prompt))));
 */
export function fakeStreamingService<Request, Chunk>(
  respond: (request: Request) => Iterable<Chunk>,
  options: StreamingServiceOptions = {},
): fc.Arbitrary<StreamingServiceScript<Request, Chunk>> {
  const owner = 'fakeStreamingService';
  checkStreamingRespond(owner, respond);
  checkOptions(owner, options, [...SERVICE_OPTIONS, 'minGap', 'maxGap', 'split']);
  checkChoice(`${owner}: split`, options.split, [true, false]);
  const spec = callsSpec(owner, options);
  const { gap, answerGaps, arrivals } = arrivalsOf(owner, options, options.split === true);
  const failures =
    spec.values &&
    fc
      .tuple(PIECES_BEFORE_FAILURE, spec.values)
      .map(([failAfter, error]) => (failAfter > 0 ? { error, failAfter } : { error }));
  return new StepsArbitrary({ ...spec, values: failures, details: arrivals, answerGaps }).map(steps => ({
    kind: 'streaming service',
    respond,
    calls: steps.map(callOf),
    latency: spec.ticks.min,
    gap,
  }));
}
