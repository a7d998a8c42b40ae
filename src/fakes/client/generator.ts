import * as fc from 'fast-check';
import { checkChoice, checkOptions } from '../../arguments/checks.js';
import { withFields } from '../../values/with-fields.js';
import type { CallerScript, ClientScript } from './script.js';
import { VaryingLuck, sometimes } from '../core/bad-luck.js';
import { checkCounts } from '../core/limits.js';
import { tickRange } from '../../drafts/draft.js';
import { DurationArbitrary } from '../../drafts/duration-arbitrary.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';
import { EVENT_OPTIONS, eventsSpec, type EventOptions } from '../../drafts/event-options.js';

/** Options of `fakeClient`. Each caller is an event. */
export interface ClientOptions extends Omit<EventOptions<never>, 'initial'> {
  /** Whether a caller may unsubscribe, or abort, before its reply ends. The default is true. */
  leaves?: boolean;
  /** Whether a caller may call from inside another's reply. The default is true. */
  reentrant?: boolean;
}

/** What a caller does besides calling. The request is that of the caller before it if it `asksAgain`. */
type Manner = readonly [
  nesting: { readonly inside: 'reply' | 'end'; readonly asksAgain: boolean } | undefined,
  leaveAfter: number | 'value' | undefined,
];

const NEVER = fc.constant(undefined);
const NESTINGS = sometimes(3, fc.record({ inside: fc.constantFrom('reply', 'end'), asksAgain: fc.boolean() }));

function callersOf(steps: readonly Drawn[], minGap: number): CallerScript<unknown>[] {
  let request: unknown;
  return steps.map(({ ticks, value, detail }, place) => {
    const [drawnNesting, leaveAfter] = (detail ?? []) as Partial<Manner>;
    const nesting = place > 0 ? drawnNesting : undefined;
    if (!nesting?.asksAgain) request = value;
    // The first needs no least distance from the start.
    const when = nesting ? { inside: nesting.inside } : { after: place > 0 ? ticks : ticks - minGap };
    return withFields(when, leaveAfter === undefined ? { request } : { request, leaveAfter });
  });
}

/**
 * Stands in for the callers of a cache, an interceptor or a shared stream. Each subscribes at a generated time; some
 * leave early, and some call from inside another's reply. It shrinks towards few callers that do neither.
 *
 * @example
 * const client = fakeClient(fc.constantFrom('/a', '/b'));
 * explore({ client, api }, ({ client, api }) => client(url => api(url).pipe(retry(2))));
 */
export function fakeClient<Request>(
  requests: fc.Arbitrary<Request>,
  options: ClientOptions = {},
): fc.Arbitrary<ClientScript<Request>> {
  const owner = 'fakeClient';
  checkOptions(owner, options, [...EVENT_OPTIONS, 'leaves', 'reentrant']);
  const { leaves = true, reentrant = true, minGap = 0, around, minEvents, maxEvents } = options;
  checkCounts(owner, { minEvents, maxEvents });
  checkChoice(`${owner}: leaves`, leaves, [true, false]);
  checkChoice(`${owner}: reentrant`, reentrant, [true, false]);
  const spec = eventsSpec(owner, requests, options);
  const waits = new DurationArbitrary('wait', tickRange(owner, 'Delay', { around }, 10));
  const leavings = new VaryingLuck(sometimes<number | 'value'>(6, waits, waits, fc.constant('value')));
  return new StepsArbitrary({
    ...spec,
    details: fc.tuple(reentrant ? NESTINGS : NEVER, leaves ? leavings : NEVER),
    usesGap: manner => (manner as Manner | undefined)?.[0] === undefined,
  }).map(steps => ({ kind: 'client', callers: callersOf(steps, minGap) as CallerScript<Request>[] }));
}
