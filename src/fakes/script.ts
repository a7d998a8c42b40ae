import { isObject } from '../values/kinds.js';
import type { ConnectionScript } from './connection-script.js';
import type { ServiceScript } from './service-script.js';

/** The behaviour of any fake, with its types set aside. */
export type Script = ServiceScript<unknown, unknown> | ConnectionScript<unknown>;

/** Whether an input is a fake rather than a stream. */
export function isScript(input: unknown): input is Script {
  return isObject(input) && (input.kind === 'service' || input.kind === 'connection');
}

/** The part of a script that is data, and differs from case to case. */
export function timingOf(script: Script): object {
  const { calls, latency } = script;
  return script.kind === 'service' ? { calls, latency } : { calls, actions: script.actions, latency };
}
