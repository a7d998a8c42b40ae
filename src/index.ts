export * from './logic/index.js';
export type { Explored } from './explore/covered-ranges.js';
export type { BatchArbitrary, StreamArbitrary } from './generators/arbitraries.js';
export { batchGen } from './generators/batches/batch-gen.js';
export type { EventOptions, GapOptions } from './drafts/event-options.js';
export { fakeService, type ServiceOptions } from './fakes/service/generator.js';
export { drawnFrom } from './generators/formulas/from-formula.js';
export { streamGen } from './generators/stream-gen.js';
export type { Law } from './laws/laws.js';
export { operatorLaws, type OperatorLaws } from './laws/operator-laws.js';
export type { CheckOptions, CounterexampleStore } from './search/check-options.js';
export type { CheckResult } from './search/check-result.js';
export type { CompareOptions, Comparison } from './api/compare-types.js';
export { compare } from './api/compare.js';
export { marbleSvg } from './api/marble-svg.js';
export { runDStream, runObservable, type Run } from './api/fixed-run.js';
export type { DStreamTest, ExploredDStreamTest, ObservableTest } from './api/scenario-signatures.js';
export type { LetterOf, Scenario } from './api/scenario-types.js';
export { explore, exploreDStream, forAllDStream, forAllObservable } from './api/scenario.js';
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
} from './fakes/connection/script.js';
export { fakeConnection, type ConnectionOptions } from './fakes/connection/generator.js';
export {
  failWith,
  scriptedService,
  type Call,
  type CallScript,
  type Service,
  type ServiceActivity,
  type ServiceScript,
} from './fakes/service/script.js';
export type { TickEvent } from './run/events.js';
export type { Warning } from './warnings/warning.js';
export type {
  CallOutcome,
  Context,
  DriveOptions,
  InputBatches,
  Letter,
  LetterWithFakes,
  MethodCall,
  ObservableLetter,
} from './run/types.js';
export { fakeServer, type ServerOptions } from './fakes/server/generator.js';
export {
  scriptedServer,
  type Server,
  type ServerActivity,
  type ServerCallScript,
  type ServerScript,
} from './fakes/server/script.js';
export { fakeClient, type ClientOptions } from './fakes/client/generator.js';
export {
  scriptedClient,
  type CallerScript,
  type Client,
  type ClientActivity,
  type ClientScript,
  type Reply,
} from './fakes/client/script.js';
export { fakeStreamingService, type StreamingServiceOptions } from './fakes/streaming/generator.js';
export {
  scriptedStreamingService,
  type StreamingService,
  type StreamingServiceActivity,
  type StreamingServiceScript,
} from './fakes/streaming/script.js';
export type { SteppedCallScript } from './fakes/stepped/script.js';
export { fakeHttp, type HttpOptions } from './fakes/http/generator.js';
export { httpReply, type HttpReply, type HttpReplyOptions } from './fakes/http/reply.js';
export {
  scriptedHttp,
  type Http,
  type HttpActivity,
  type HttpCall,
  type HttpCallScript,
  type HttpFailure,
  type HttpOutcome,
  type HttpScript,
} from './fakes/http/script.js';
export { fakeUser, type UserOptions } from './fakes/user/generator.js';
export { scriptedUser, type Move, type User, type UserActivity, type UserScript } from './fakes/user/script.js';
export { faultyClock, type ClockOptions } from './fakes/clock/generator.js';
export {
  scriptedClock,
  type Clock,
  type ClockActivity,
  type ClockFault,
  type ClockScript,
} from './fakes/clock/script.js';
