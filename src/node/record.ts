import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { asyncScheduler, defer, tap, type MonoTypeOperatorFunction } from 'rxjs';
import { checkFunction, checkOptions } from '../arguments/checks.js';
import { print } from '../printing/print.js';
import { encode } from './codec.js';
import { checkPath } from './files.js';

/** The first line of a recording. */
export const RECORDING_HEADER = { format: 'rxjs-ltl/recording', version: 1 };

/** The stream's own error must reach the subscriber, so one that a file cannot hold is written as its description. */
function encodeError(error: unknown): unknown {
  try {
    return encode(error, 'recording', 'error');
  } catch {
    return encode(new Error(print(error, 1000)), 'recording', 'error');
  }
}

/**
 * Passes a stream on unchanged, and appends each value and the ending to a JSON Lines file, with RxJS's time.
 * Each line is written before its value is passed on. If one cannot be, the stream fails;
 * with `onError`, the problem goes there instead and the stream goes on.
 *
 * @example socket.pipe(recordTo('traffic.jsonl'))
 */
export function recordTo<T>(
  path: string,
  options: { onError?: (error: unknown) => void } = {},
): MonoTypeOperatorFunction<T> {
  checkPath('recordTo: the file', path);
  checkOptions('recordTo', options, ['onError']);
  const { onError } = options;
  if (onError !== undefined) checkFunction('recordTo: onError', onError);
  return source =>
    defer(() => {
      let file: number | undefined;
      let time = -Infinity;
      const write = (entry?: () => object): void => {
        try {
          if (file === undefined) {
            mkdirSync(dirname(path), { recursive: true });
            file = openSync(path, 'a');
            // A line that a crash left unfinished must not run into this one.
            appendFileSync(file, `${fstatSync(file).size > 0 ? '\n' : ''}${JSON.stringify(RECORDING_HEADER)}\n`);
          }
          time = Math.max(time, asyncScheduler.now());
          if (entry) appendFileSync(file, `${JSON.stringify({ time, ...entry() })}\n`);
        } catch (error) {
          if (onError === undefined) throw error;
          onError(error);
        }
      };
      write();
      return source.pipe(
        tap({
          next: value => write(() => ({ value: encode(value, 'recording', 'recordTo: value') })),
          error: error => write(() => ({ ended: 'error', error: encodeError(error) })),
          complete: () => write(() => ({ ended: 'complete' })),
          finalize: () => file !== undefined && closeSync(file),
        }),
      );
    });
}
