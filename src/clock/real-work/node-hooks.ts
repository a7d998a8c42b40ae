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
  spyOn(stream, 'write', result => (current.clockOwner?.work.addCallback('compression', id), result));

/** By Node's names for what ends on real time. */
const REACTIONS: readonly (readonly [RegExp, Reaction])[] = [
  [/^(Timeout|Immediate)$/, warnOf('a timer that was captured before the case began')],
  [/^(FSREQ|FILEHANDLECLOSEREQ$)/, ({ work }, id) => work.addCallback('file I/O', id)],
  [/^(FSEVENT|STATWATCHER)/, warnOf('a watcher of files')],
  [/^(TCP|UDP|HTTP|TLS|GETADDR|GETNAME|QUERYWRAP|PIPECONNECT)/, warnOf('network I/O')],
  [/^(PROCESSWRAP|WORKER)$/, warnOf('another process or thread')],
  [/^MESSAGEPORT$/, warnOf('a message channel')],
  [/^ZLIB$/, zlibStream],
  [/^[A-Z\d]+REQUEST$/, cryptoJob],
];
const reactionsByType = new Map<string, Reaction | undefined>();

function reactionTo(type: string): Reaction | undefined {
  if (!reactionsByType.has(type)) reactionsByType.set(type, REACTIONS.find(([pattern]) => pattern.test(type))?.[1]);
  return reactionsByType.get(type);
}

const realProcess = builtin('node:vm')?.runInThisContext('process') as NodeJS.Process | undefined;

/** Node's own `process`, of which jest gives tests a copy. */
export { realProcess };

const hook = builtin('node:async_hooks')?.createHook({
  init(id, type, _trigger, resource: object) {
    const { clockOwner } = current;
    if (clockOwner === undefined || macrotasks.queueing) return;
    clockOwner.callbacks.add(id);
    if (type !== 'PROMISE' && type !== 'rxjs-ltl') reactionTo(type)?.(clockOwner, id, resource);
  },
});
let listeners = 0;

/** Has Node tell the running case of all that is started, until called again with false. */
export function listenForRealWork(on: boolean): void {
  if (on ? listeners++ === 0 : --listeners === 0) hook?.[on ? 'enable' : 'disable']();
}

const countOf = (kinds: RegExp): number | undefined =>
  realProcess?.getActiveResourcesInfo?.().filter(name => kinds.test(name)).length;

/** How many sockets and child processes Node has open. */
export function countOpenHandles(): number {
  return countOf(/TCPSocket|ProcessWrap/) ?? 0;
}

/** Whether Node has I/O under way, besides some handles that were open before; undefined elsewhere. */
export function isRealWorkPending(earlierHandles: number): boolean | undefined {
  const requests = countOf(/Req|ConnectWrap/);
  return requests === undefined ? undefined : requests > 0 || countOpenHandles() > earlierHandles;
}
