import * as fc from 'fast-check';
import { checkChoice, checkOptions } from '../../arguments/checks.js';
import { withFields } from '../../values/with-fields.js';
import { checkServer, type Handler, type ServerCallScript, type ServerScript } from './script.js';
import { sometimes } from '../core/bad-luck.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';
import { SERVICE_OPTIONS, callOf, callsSpec, type ServiceOptions } from '../service/generator.js';

/** Options of `fakeServer`. The latencies are those of calls and of pushes. */
export interface ServerOptions extends ServiceOptions {
  /** With `'answer'`, a call takes effect as it is answered, and not at all if it fails or is cancelled. The default is `'any'`. */
  handleAt?: 'any' | 'answer';
}

const WHOLE = 100;
/** When a call takes effect, in hundredths of its latency. The two ends make the widest races. */
export const SHARES = sometimes(
  1,
  fc.constant(0),
  fc.constant(0),
  fc.noBias(fc.integer({ min: -WHOLE / 2, max: 1.5 * WHOLE })),
);

/** The `handledAfter` of a call with such a share. */
export const handledAfterOf = (latency: number, share: number): number =>
  Math.round((latency * Math.max(0, Math.min(share, WHOLE))) / WHOLE);

function serverCallOf(step: Drawn): ServerCallScript {
  const share = step.detail as number | undefined;
  if (share === undefined) return callOf(step);
  return withFields(callOf(step), { handledAfter: handledAfterOf(step.ticks, share) });
}

/**
 * Stands in for a backend with state, which `create` makes for each case. `handle` returns the plain response, and runs
 * at some instant between a call's start and its answer. So a read can be stale when it arrives, and a call that
 * fails or is cancelled may take effect. It shrinks towards quick calls that take effect as they are answered.
 *
 * @example
 * const like = fakeServer(() => ({ likes: 0 }), (_: 'like', state) => ++state.likes);
 * explore({ clicks, like }, ({ clicks, like }) => clicks.pipe(mergeMap(() => like('like'))));
 */
export function fakeServer<State, Request, Response, Push = never>(
  create: () => State,
  handle: Handler<State, Request, Response, Push>,
  options: ServerOptions = {},
): fc.Arbitrary<ServerScript<State, Request, Response, Push>> {
  const owner = 'fakeServer';
  checkServer(owner, create, handle);
  checkOptions(owner, options, [...SERVICE_OPTIONS, 'handleAt']);
  checkChoice(`${owner}: handleAt`, options.handleAt, ['any', 'answer']);
  const spec = callsSpec(owner, options);
  const calls = new StepsArbitrary({
    ...spec,
    races: 'calls',
    details: options.handleAt === 'answer' ? undefined : SHARES,
  });
  const pushes = new StepsArbitrary({ role: 'calls', races: 'pushes', ticks: spec.ticks, count: spec.count });
  return fc
    .tuple(calls, pushes)
    .map(([callSteps, pushSteps]) => ({
      kind: 'server',
      create,
      handle,
      calls: callSteps.map(serverCallOf),
      pushes: pushSteps.map(({ ticks }) => ticks),
      latency: spec.ticks.min,
    }));
}
