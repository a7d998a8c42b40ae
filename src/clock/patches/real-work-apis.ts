import { builtin, realProcess } from '../../host/platform.js';
import type { RealUse } from '../virtual-time/clock-listener.js';
import { current, getterOf, prototypeOf, replacing, type Patch, type PatchMaker } from './patch.js';
import { BLOB_READING, isFollowed } from '../real-work/node-hooks.js';

// Patches for the real work and the real clocks that Node's hooks do not tell of. A browser has no hooks at all.

/** Replaces a function with one that tells the case of each call. */
export const noted = (use: RealUse, name: string): PatchMaker =>
  replacing(real => {
    const note = (): void => current.clockOwner?.listener.noteRealUse(use, name);
    return new Proxy(real, {
      apply: (target, self, parameters): unknown => {
        note();
        return Reflect.apply(target, self, parameters);
      },
      construct: (target, parameters, subclass) => {
        note();
        return Reflect.construct(target, parameters, subclass) as object;
      },
    });
  });

const awaited = (name: string): PatchMaker =>
  replacing(
    real =>
      function (...parameters) {
        const start = (): Promise<unknown> => real.apply(this, parameters) as Promise<unknown>;
        return current.clockOwner?.work.startPromise(name, start) ?? start();
      },
  );

// Node's hooks tell of a socket or a stream of zlib only when it is made, which may have been before the case.

const socketWrite = replacing(
  real =>
    function (...parameters) {
      const socket = this as { readonly fd?: number; readonly bytesRead: number; readonly destroyed: boolean };
      const { bytesRead } = socket;
      const isConsole = socket.fd === 1 || socket.fd === 2;
      const listener = isConsole ? undefined : current.clockOwner?.listener;
      listener?.noteRealUse('work', 'network I/O');
      listener?.noteOpenIo(() => socket.bytesRead === bytesRead && !socket.destroyed);
      return real.apply(this, parameters);
    },
);

const zlibWrite = replacing(
  real =>
    function (...parameters) {
      const handle = (this as { readonly _handle?: object | null })._handle;
      if (handle && !isFollowed(handle))
        current.clockOwner?.listener.noteRealUse('work', 'compression in a stream from before the case');
      return real.apply(this, parameters);
    },
);

type Row = readonly [maker: PatchMaker, owner: object | undefined, keys: readonly string[]];

const methodsOf = (owner: object | undefined): string[] =>
  Object.getOwnPropertyNames(owner ?? {}).filter(key => key !== 'constructor');

function rowsOfAnyHost(): Row[] {
  const channels = builtin('node:worker_threads') ?? globalThis;
  const message = noted('work', 'a message channel');
  const blob = builtin('node:buffer')?.Blob.prototype ?? prototypeOf('Blob');
  const webAssembly = Reflect.get(globalThis, 'WebAssembly') as object | undefined;
  const temporalNow = (Reflect.get(globalThis, 'Temporal') as { Now?: object } | undefined)?.Now;
  return [
    [message, channels.MessagePort?.prototype, ['postMessage']],
    [message, channels.BroadcastChannel?.prototype, ['postMessage']],
    [awaited(BLOB_READING), blob, ['arrayBuffer', 'bytes', 'text']],
    [awaited('WebAssembly'), webAssembly, ['compile', 'instantiate']],
    // Their source may wait for virtual time, which would stand still for them.
    [noted('work', 'a stream of WebAssembly'), webAssembly, ['compileStreaming', 'instantiateStreaming']],
    [noted('work', 'Atomics.waitAsync'), Atomics, ['waitAsync']],
    [noted('other clock', 'timeStamp of an event'), getterOf(prototypeOf('Event'), 'timeStamp'), ['get']],
    [noted('other clock', 'Temporal.Now'), temporalNow, methodsOf(temporalNow).filter(key => key !== 'timeZoneId')],
  ];
}

function rowsOfNode(): Row[] {
  let zlibStream = (builtin('node:zlib') as unknown as { Gzip: { prototype: object } }).Gzip.prototype;
  while (!Object.hasOwn(zlibStream, '_transform')) zlibStream = Object.getPrototypeOf(zlibStream) as object;
  return [
    [socketWrite, builtin('node:net')!.Socket.prototype, ['_write', '_writev']],
    [noted('work', 'network I/O'), builtin('node:dgram')!.Socket.prototype, ['send']],
    [zlibWrite, zlibStream, ['_transform']],
  ];
}

function rowsOfBrowser(): Row[] {
  const subtle = prototypeOf('SubtleCrypto');
  const network = noted('work', 'network I/O');
  const body = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'];
  return [
    [awaited('work of crypto'), subtle, methodsOf(subtle)],
    [noted('work', 'the reading of a Response'), prototypeOf('Response'), body],
    [noted('work', 'a FileReader'), prototypeOf('FileReader'), ['readAsArrayBuffer', 'readAsDataURL', 'readAsText']],
    [noted('work', 'a stream of compression'), globalThis, ['CompressionStream', 'DecompressionStream']],
    [noted('work', 'a request to IndexedDB'), prototypeOf('IDBFactory'), ['open']],
    [noted('work', 'a request to IndexedDB'), prototypeOf('IDBDatabase'), ['transaction']],
    [noted('work', 'a message channel'), globalThis, ['postMessage', 'MessageChannel', 'BroadcastChannel']],
    [noted('work', 'another thread'), globalThis, ['Worker', 'SharedWorker']],
    [network, globalThis, ['fetch', 'WebSocket', 'EventSource']],
    [network, prototypeOf('XMLHttpRequest'), ['send']],
    [network, prototypeOf('WebSocket'), ['send']],
    [noted('work', 'another thread'), prototypeOf('Worker'), ['postMessage']],
    [noted('work', 'a task of the scheduler'), prototypeOf('Scheduler'), ['postTask', 'yield']],
    [noted('work', 'a request for a lock'), prototypeOf('LockManager'), ['request']],
    [noted('work', 'a request to a cache'), prototypeOf('CacheStorage'), methodsOf(prototypeOf('CacheStorage'))],
    [noted('work', 'a request to a cache'), prototypeOf('Cache'), methodsOf(prototypeOf('Cache'))],
    [noted('work', 'the decoding of an image'), globalThis, ['createImageBitmap']],
    [noted('other clock', 'time of a timeline'), getterOf(prototypeOf('AnimationTimeline'), 'currentTime'), ['get']],
  ];
}

// What the user has put in the place of these, such as a mock of `fetch`, does no real work.
const places = [...rowsOfAnyHost(), ...(realProcess ? rowsOfNode() : rowsOfBrowser())].flatMap(([maker, owner, keys]) =>
  keys.flatMap(key => maker(owner, key).map(patch => ({ patch, original: Reflect.get(owner!, key) as unknown }))),
);

/** Patches that wait for, or warn of, what is outside the clock. */
export function realWorkPatches(): Patch[] {
  return places.flatMap(({ patch, original }) => (Reflect.get(patch[0], patch[1]) === original ? [patch] : []));
}
