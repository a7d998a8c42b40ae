import * as fc from 'fast-check';
import { checkChoice, checkOptions, misuse } from '../../arguments/checks.js';
import { withFields } from '../../values/with-fields.js';
import { checkCounts } from '../core/limits.js';
import { checkCloseCode, protocolOf, type ConnectionScript, type Protocol, type ServerAction } from './script.js';
import { checkArbitrary } from '../../drafts/check-arbitrary.js';
import { countRange, tickRange } from '../../drafts/draft.js';
import { DurationArbitrary } from '../../drafts/duration-arbitrary.js';
import { StepsArbitrary } from '../../drafts/steps-arbitrary.js';
import { SERVICE_OPTIONS, callOf, callsSpec, type ServiceOptions } from '../service/generator.js';

/** Options of `fakeConnection`. Latencies are those of opening; `errors` refuse connections, and drop open ones. */
export interface ConnectionOptions<Message, Sent = unknown> extends ServiceOptions, Protocol<Message, Sent> {
  /** The ticks before each message, drop or close. The defaults are 0, and 10 more. */
  minGap?: number;
  maxGap?: number;
  /** How many of those there are at most, over all connections. The default is 20. */
  maxMessages?: number;
  /** Whether the server may close a connection cleanly. The default is true. */
  closes?: boolean;
  /** The codes with which it does. By default the code is 1000. */
  closeCodes?: fc.Arbitrary<number>;
  /** Whether a socket's `close()` takes a generated time, as opening does. The default is false. */
  slowClose?: boolean;
}

const MESSAGES_PER_ENDING = 6;

/** The ways in which the server ends a connection. */
function endingsOf(owner: string, options: ConnectionOptions<unknown, never>): fc.Arbitrary<object>[] {
  const { errors, failureRate, closes = true, closeCodes } = options;
  checkChoice(`${owner}: closes`, closes, [true, false]);
  if (closeCodes !== undefined && !closes)
    throw misuse(new TypeError(`${owner}: with closes: false, closeCodes has no effect. Leave one of them out.`));
  const closings =
    closeCodes === undefined
      ? fc.constant({ close: true })
      : checkArbitrary(`${owner}: closeCodes`, closeCodes).map(code => ({
          close: true,
          code: checkCloseCode(`${owner}: a code of closeCodes`, code),
        }));
  return [...(errors && failureRate !== 0 ? [errors.map(error => ({ error }))] : []), ...(closes ? [closings] : [])];
}

/**
 * Stands in for a WebSocket that speaks a protocol. Put it among the named inputs. For each connection, `server`
 * turns the generated messages into those that are sent, and may reply to the subject's.
 *
 * @example fakeConnection(fc.nat(), { server: () => ({ push: price => [{ type: 'next', price }] }) })
 */
export function fakeConnection<Message, Sent = unknown>(
  messages: fc.Arbitrary<Message>,
  options: ConnectionOptions<Message, Sent> & { server: object },
): fc.Arbitrary<ConnectionScript<unknown, Sent>>;
/**
 * Stands in for a dependency that stays open and sends many messages, such as a WebSocket. Put it among the named
 * inputs; each subscription is one connection. It shrinks towards connections that open at once and say little.
 *
 * @example
 * const prices = fakeConnection(fc.nat(), { errors: fc.constant(new Error('reset')) });
 * explore({ prices }, ({ prices }) => prices().pipe(retry({ delay: 1000 })));
 */
export function fakeConnection<Message, Sent = unknown>(
  messages: fc.Arbitrary<Message>,
  options?: ConnectionOptions<Message, Sent>,
): fc.Arbitrary<ConnectionScript<Message, Sent>>;
export function fakeConnection<Message, Sent>(
  messages: fc.Arbitrary<Message>,
  options: ConnectionOptions<Message, Sent> = {},
): fc.Arbitrary<ConnectionScript<unknown, Sent>> {
  const owner = 'fakeConnection';
  checkOptions(owner, options, [
    ...SERVICE_OPTIONS,
    'minGap',
    'maxGap',
    'maxMessages',
    'closes',
    'closeCodes',
    'slowClose',
    'reply',
    'server',
    'json',
  ]);
  const { slowClose, minGap, maxGap, maxMessages } = options;
  checkCounts(owner, { maxMessages });
  checkChoice(`${owner}: slowClose`, slowClose, [true, false]);
  const protocol = protocolOf(owner, options);
  const calls = callsSpec(owner, options);
  const endings = endingsOf(owner, options);
  const closeLatencies = slowClose ? new DurationArbitrary('latency', calls.ticks) : undefined;
  const message = checkArbitrary(`${owner}: the messages`, messages).map((value): object => ({ message: value }));
  const actions = new StepsArbitrary({
    role: 'events',
    followsSubject: true,
    count: countRange(`${owner} (maxMessages)`, 0, maxMessages, 20),
    ticks: tickRange(owner, 'Gap', { min: minGap, max: maxGap }, 10),
    values: fc.oneof({ weight: MESSAGES_PER_ENDING, arbitrary: message }, ...endings),
  });
  return fc
    .tuple(new StepsArbitrary({ ...calls, details: closeLatencies }), actions)
    .map(([attempts, steps]) => ({
      kind: 'connection',
      calls: attempts.map(step =>
        step.detail ? withFields(callOf(step), { closeLatency: step.detail as number }) : callOf(step),
      ),
      actions: steps.map(({ ticks, value }) => ({ after: ticks, ...(value as object) }) as ServerAction<Message>),
      latency: calls.ticks.min,
      ...protocol,
    }));
}
