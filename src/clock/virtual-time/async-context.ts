import { builtin } from '../../host/platform.js';

/** A task of zone.js. */
export interface ZoneTask {
  readonly state: string;
  callback: (...parameters: unknown[]) => unknown;
  invoke(): void;
}

/** What we use of a zone of zone.js. */
export interface Zone {
  run<T>(work: () => T): T;
  scheduleMacroTask?(
    source: string,
    work: () => void,
    data: object,
    schedule: () => void,
    cancel: () => void,
  ): ZoneTask;
  cancelTask(task: ZoneTask): void;
}

const AsyncResource = builtin('node:async_hooks')?.AsyncResource;
const host = globalThis as { Zone?: { current?: Zone } };

/** Binds work to the zone.js zone and the `AsyncLocalStorage` stores of this moment, as a real timer is. */
export function inThisContext<T>(work: () => T, zones: { current?: Zone } | undefined): () => T {
  const zone = zones?.current;
  const inZone = zone ? () => zone.run(work) : work;
  if (AsyncResource === undefined) return inZone;
  const resource = new AsyncResource('rxjs-ltl', { requireManualDestroy: true });
  return () => resource.runInAsyncScope(inZone);
}

/** The `Zone` of zone.js, if it is loaded. */
export const loadedZones = (): { current?: Zone } | undefined => host.Zone;
