import { here } from '../../host/call-site.js';
import { builtin } from '../../host/platform.js';
import { hasMethod } from '../../values/kinds.js';
import { macrotasks } from './macrotasks.js';
import { current, type Callback, type ClockOwner } from '../patches/patch.js';

/** What to do when a case starts one of Node's resources. */
type Reaction = (owner: ClockOwner, id: number, resource: object) => void;

const warnOf =
  (name: string): Reaction =>
  ({ listener }) =>
    listener.noteRealUse('work', name);

/** A socket, a process or their like, which may have something to say for as long as it keeps Node running. */
const openHandle =
  (name: string): Reaction =>
  ({ listener }, _id, handle) => {
    listener.noteRealUse('work', name);
    listener.noteOpenIo(() => (handle as { hasRef?(): boolean }).hasRef?.() === true);
  };

/** Has a resource tell of each call of one of its methods. The call then returns what `onCall` does. */
function spyOn(resource: object, method: string, onCall: (result: unknown) => unknown): void {
  const real = Reflect.get(resource, method) as Callback;
  Reflect.set(resource, method, (...parameters: unknown[]) => onCall(real.apply(resource, parameters)));
}

/** A job of `crypto` is run at once, unless it has a callback or gives a promise. */
const cryptoJob: Reaction = ({ work }, id, job) =>
  spyOn(job, 'run', result => {
    if (hasMethod(job, 'ondone')) work.addCallback('work of crypto', id);
    return hasMethod(result, 'then') ? work.addPromise('work of crypto', result as Promise<unknown>) : result;
  });

/** A stream of `zlib` is busy from each write to its callback. */
const zlibStream: Reaction = (_owner, id, stream) =>
  spyOn(stream, 'write', result => {
    current.clockOwner?.work.addCallback('compression', id);
    return result;
  });

/** Whether the case that made a stream of `zlib` follows its writes. */
export const isFollowed = (handle: object): boolean => Object.hasOwn(handle, 'write');

const capturedTimer = warnOf('a timer that was captured before the case began');
/** Enough to see past this hook to the code that started a resource. */
const NEAREST_FRAMES = 10;
const isStartedBy = (caller: RegExp): boolean => caller.test(here(NEAREST_FRAMES).stack ?? '');

const SET_BY_NODE = /\(node:timers:.*\n.*node:internal\/(blob|webstreams|perf)/;

/** Node takes some steps of its own in immediates, as between the chunks of a `Blob`. */
const immediate: Reaction = (owner, id, resource) =>
  isStartedBy(SET_BY_NODE) ? owner.work.addCallback('a stream', id) : capturedTimer(owner, id, resource);

/** From its second chunk on, there may be no caller at all. */
const READ_BY_STREAM = /emitInitNative .*($|\n.*node:internal\/(blob|webstreams))/;

/** The name of the work of a `Blob`'s methods. */
export const BLOB_READING = 'the reading of a Blob';

/** A file that is behind a `Blob` or a web stream is read without a callback, so only a promise can tell of the end. */
const fileRequest: Reaction = ({ work, listener }, id) => {
  if (!isStartedBy(READ_BY_STREAM)) work.addCallback('file I/O', id);
  else if (!work.isDoing(BLOB_READING)) listener.noteRealUse('work', 'a web stream of a file');
};

/** By Node's names for what ends on real time. */
const REACTIONS: readonly (readonly [RegExp, Reaction])[] = [
  [/^Timeout$/, capturedTimer],
  [/^Immediate$/, immediate],
  [/^FSREQCALLBACK$/, fileRequest],
  [/^(FSREQPROMISE|FILEHANDLECLOSEREQ)$/, ({ work }, id) => work.addCallback('file I/O', id)],
  [/^(FSEVENT|STATWATCHER)/, openHandle('a watcher of files')],
  [/^(TCPWRAP|UDPWRAP)$/, openHandle('network I/O')],
  [/^(TCP|UDP|HTTP|TLS|GETADDR|GETNAME|QUERYWRAP|PIPECONNECT)/, warnOf('network I/O')],
  [/^(PROCESSWRAP|WORKER)$/, openHandle('another process or thread')],
  [/^MESSAGEPORT$/, openHandle('a message channel')],
  [/^ZLIB$/, zlibStream],
  [/^[A-Z\d]+REQUEST$/, cryptoJob],
];
const reactionsByType = new Map<string, Reaction | undefined>();

function reactionTo(type: string): Reaction | undefined {
  if (!reactionsByType.has(type)) reactionsByType.set(type, REACTIONS.find(([pattern]) => pattern.test(type))?.[1]);
  return reactionsByType.get(type);
}

const hook = builtin('node:async_hooks')?.createHook({
  init(id, type, _trigger, resource: object) {
    const { clockOwner } = current;
    if (clockOwner === undefined || macrotasks.queueing) return;
    const isVirtual = type === 'rxjs-ltl';
    clockOwner.callbacks.add(id, isVirtual);
    if (type !== 'PROMISE' && !isVirtual) reactionTo(type)?.(clockOwner, id, resource);
  },
});
let listeners = 0;

/** Has Node tell the running case of all that is started, until called again with false. */
export function listenForRealWork(on: boolean): void {
  listeners += on ? 1 : -1;
  if (on && listeners === 1) hook?.enable();
  else if (listeners === 0) hook?.disable();
}
