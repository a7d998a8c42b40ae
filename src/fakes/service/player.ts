import { checkOptions, checkWhole } from '../../arguments/checks.js';
import { callsReached, measureCalls } from '../core/call-player.js';
import type { FakeKind } from '../core/player.js';
import { REQUEST_EVENTS, RequestPlayer, type RequestEvent } from '../core/request-player.js';
import { scriptedService, type CallScript, type Service, type ServiceScript } from './script.js';

/** Plays a service script. */
class ServicePlayer extends RequestPlayer<ServiceScript<unknown, unknown>> {
  protected readonly events = REQUEST_EVENTS;
  readonly fake = this.service(true);

  protected service(isShown: boolean): Service<unknown, unknown> {
    return this.serviceOn(
      call => () => this.callUserCode('respond', () => this.script.respond(call.request)),
      this.noting(isShown),
    );
  }
}

/** `fakeService` and `scriptedService`. */
export const serviceKind: FakeKind<ServiceScript<unknown, unknown>, RequestEvent> = {
  events: REQUEST_EVENTS,
  play: (name, script, host) => new ServicePlayer(name, script, host),
  measure: measureCalls,
  reached: callsReached,
  dataOf: ({ calls, latency }) => ({ calls, latency }),
  fromData(data) {
    if (!('calls' in data) || 'actions' in data || 'pushes' in data) return undefined;
    checkOptions('a service', data, ['calls', 'latency']);
    const latency = checkWhole('latency', data.latency, 0);
    return { ...scriptedService(() => undefined, data.calls as CallScript[], { latency }), respond: undefined! };
  },
  fixedForm: ({ calls, latency }, suffix) => ({
    callee: 'scriptedService',
    args: [`respondTo${suffix}`, calls],
    options: latency > 0 ? [`latency: ${latency}`] : [],
    functions: [`respondTo${suffix}`],
  }),
};
