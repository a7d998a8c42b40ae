import type * as AsyncHooks from 'node:async_hooks';
import type * as NodeBuffer from 'node:buffer';
import type * as Crypto from 'node:crypto';
import type * as Dgram from 'node:dgram';
import type * as Fs from 'node:fs';
import type * as NodeModule from 'node:module';
import type * as Net from 'node:net';
import type * as Os from 'node:os';
import type * as PerfHooks from 'node:perf_hooks';
import type * as Timers from 'node:timers';
import type * as TimerPromises from 'node:timers/promises';
import type * as Vm from 'node:vm';
import type * as WorkerThreads from 'node:worker_threads';
import type * as Zlib from 'node:zlib';

interface Builtins {
  'node:async_hooks': typeof AsyncHooks;
  'node:buffer': typeof NodeBuffer;
  'node:crypto': typeof Crypto;
  'node:dgram': typeof Dgram;
  'node:fs': typeof Fs;
  'node:module': typeof NodeModule;
  'node:net': typeof Net;
  'node:os': typeof Os;
  'node:perf_hooks': typeof PerfHooks;
  'node:timers': typeof Timers;
  'node:timers/promises': typeof TimerPromises;
  'node:vm': typeof Vm;
  'node:worker_threads': typeof WorkerThreads;
  'node:zlib': typeof Zlib;
}

/** One of Node's modules, where there is Node. It is looked up at run time, so that the package also loads in a browser. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return (globalThis as { process?: { getBuiltinModule?(name: string): unknown } }).process?.getBuiltinModule?.(
    name,
  ) as Builtins[Name] | undefined;
}

/** Node's own `process`, of which jest gives tests a copy. */
export const realProcess = builtin('node:vm')?.runInThisContext('process') as NodeJS.Process | undefined;

/** State that the CommonJS and ES module builds share. It is reached through a function, since jest dismantles the objects on `globalThis`. */
export function shared<T>(name: string, own: T): T {
  return ((globalThis as unknown as Record<symbol, () => T>)[Symbol.for(`rxjs-ltl.${name}`)] ??= () => own)();
}

/** As much of `process` as says how to print, and which settings the environment has. */
export interface HostProcess {
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly stdout?: { readonly isTTY?: boolean };
  readonly stderr?: { write(text: string): unknown };
}

/** The process, where there is one. */
export function hostProcess(): HostProcess {
  return (globalThis as { process?: HostProcess }).process ?? {};
}
