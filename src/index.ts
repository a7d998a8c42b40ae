export * from './logic/index.js';
export type { Explored } from './explore/covered-ranges.js';
export type { BatchArbitrary, StreamArbitrary } from './generators/arbitraries.js';
export { batchGen } from './generators/batch-gen.js';
export type { EventOptions, GapOptions } from './generators/events.js';
export { fakeService, type ServiceOptions } from './generators/fake-service.js';
export { drawnFrom } from './generators/from-formula.js';
export { streamGen } from './generators/stream-gen.js';
export type { Law } from './laws/laws.js';
export { operatorLaws } from './laws/operator-laws.js';
export type { CheckOptions, CounterexampleStore } from './search/check-options.js';
export type { CheckResult } from './search/check-result.js';
export { marbleSvg } from './api/marble-svg.js';
export { runDStream, runObservable, type Run } from './api/fixed-run.js';
export type { ObservableTest } from './api/observable-signatures.js';
export type { LetterOf, Scenario } from './api/scenario-types.js';
export { explore, forAllDStream, forAllObservable } from './api/scenario.js';
export type { RunOptions } from './run/options.js';
export type { Batch, Ending, Prefix } from './prefix/prefix.js';
export { prefixOf } from './prefix/sparse.js';
export {
  scriptedConnection,
  type Connection,
  type ConnectionActivity,
  type ConnectionCallScript,
  type ConnectionScript,
  type ProtocolServer,
  type ServerAction,
} from './fakes/connection-script.js';
export { fakeConnection, type ConnectionOptions } from './generators/fake-connection.js';
export {
  failWith,
  scriptedService,
  type Call,
  type CallScript,
  type Service,
  type ServiceActivity,
  type ServiceScript,
} from './fakes/service-script.js';
export type { TickEvent } from './run/events.js';
export type { Warning } from './warnings/core/warning.js';
export type { Context, Letter, MethodCall, ObservableLetter } from './run/types.js';
export { fakeServer, type ServerOptions } from './generators/fake-server.js';
export {
  scriptedServer,
  type Server,
  type ServerActivity,
  type ServerCallScript,
  type ServerScript,
} from './fakes/server-script.js';
export { fakeClient, type ClientOptions } from './generators/fake-client.js';
export {
  scriptedClient,
  type CallerScript,
  type Client,
  type ClientActivity,
  type ClientScript,
  type Reply,
} from './fakes/client-script.js';
export { faultyClock, type ClockOptions } from './generators/faulty-clock.js';
export {
  scriptedClock,
  type Clock,
  type ClockActivity,
  type ClockFault,
  type ClockScript,
} from './fakes/clock-script.js';
