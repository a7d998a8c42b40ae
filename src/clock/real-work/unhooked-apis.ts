import { builtin } from '../../host/platform.js';
import type { RealUse } from '../virtual-time/clock-listener.js';
import { current, getterOf, prototypeOf, replacing, type Patch, type PatchMaker } from '../patches/patch.js';
import { realProcess } from './node-hooks.js';

// Patches for the real work and the real clocks that Node's hooks do not tell of. A browser has no hooks at all.

const noted = (use: RealUse, name: string): PatchMaker =>
  replacing(real => {
    const note = (): void => current.clockOwner?.listener.noteRealUse(use, name);
    return new Proxy(real, {
      apply: (target, self, parameters): unknown => (note(), Reflect.apply(target, self, parameters)),
      construct: (target, parameters, subclass) => (note(), Reflect.construct(target, parameters, subclass) as object),
    });
  });

const awaited = (name: string): PatchMaker =>
  replacing(
    real =>
      function (...parameters) {
        const promise = real.apply(this, parameters) as Promise<unknown>;
        return current.clockOwner?.work.addPromise(name, promise) ?? promise;
      },
  );

type Row = readonly [maker: PatchMaker, owner: object | undefined, keys: readonly string[]];

const methodsOf = (owner: object | undefined): string[] =>
  Object.getOwnPropertyNames(owner ?? {}).filter(key => key !== 'constructor');

function rowsOfAnyHost(): Row[] {
  const channels = builtin('node:worker_threads') ?? globalThis;
  const message = noted('work', 'a message channel');
  const temporalNow = (Reflect.get(globalThis, 'Temporal') as { Now?: object } | undefined)?.Now;
  return [
    [message, channels.MessagePort?.prototype, ['postMessage']],
    [message, channels.BroadcastChannel?.prototype, ['postMessage']],
    [noted('other clock', 'os.uptime'), builtin('node:os'), ['uptime']],
    [noted('other clock', 'performance.measure'), prototypeOf('Performance'), ['measure']],
    [noted('other clock', 'timeStamp of an event'), getterOf(prototypeOf('Event'), 'timeStamp'), ['get']],
    [noted('other clock', 'Temporal.Now'), temporalNow, methodsOf(temporalNow).filter(key => key !== 'timeZoneId')],
  ];
}

function rowsOfBrowser(): Row[] {
  const subtle = prototypeOf('SubtleCrypto');
  const network = noted('work', 'network I/O');
  const body = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'];
  return [
    [awaited('work of crypto'), subtle, methodsOf(subtle)],
    [awaited('the reading of a Blob'), prototypeOf('Blob'), ['arrayBuffer', 'bytes', 'text']],
    [noted('work', 'the reading of a Response'), prototypeOf('Response'), body],
    [noted('work', 'a FileReader'), prototypeOf('FileReader'), ['readAsArrayBuffer', 'readAsDataURL', 'readAsText']],
    [noted('work', 'a stream of compression'), globalThis, ['CompressionStream', 'DecompressionStream']],
    [noted('work', 'a request to IndexedDB'), prototypeOf('IDBFactory'), ['open']],
    [noted('work', 'a request to IndexedDB'), prototypeOf('IDBDatabase'), ['transaction']],
    [noted('work', 'a message channel'), globalThis, ['postMessage', 'MessageChannel', 'BroadcastChannel']],
    [noted('work', 'another thread'), globalThis, ['Worker', 'SharedWorker']],
    [network, globalThis, ['fetch', 'WebSocket', 'EventSource']],
    [network, prototypeOf('XMLHttpRequest'), ['send']],
  ];
}

// What the user has put in the place of these, such as a mock of `fetch`, does no real work.
const places = [...rowsOfAnyHost(), ...(realProcess ? [] : rowsOfBrowser())].flatMap(([maker, owner, keys]) =>
  keys.flatMap(key => maker(owner, key).map(patch => ({ patch, original: Reflect.get(owner!, key) as unknown }))),
);

/** Patches that wait for, or warn of, what is outside the clock. */
export function unhookedApiPatches(): Patch[] {
  return places.flatMap(({ patch, original }) => (Reflect.get(patch[0], patch[1]) === original ? [patch] : []));
}
