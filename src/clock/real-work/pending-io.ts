import { realProcess } from '../../host/platform.js';

// Node tells of these for the whole process, so they may belong to another test.

const countOf = (kinds: RegExp): number | undefined =>
  realProcess?.getActiveResourcesInfo?.().filter(name => kinds.test(name)).length;

/** How many sockets, child processes, channels to threads and watchers of files Node has open. */
export function countOpenHandles(): number {
  return countOf(/TCPSocket|PipeWrap|UDPWrap|ProcessWrap|MessagePort|FSEventWrap/) ?? 0;
}

/** Whether Node has I/O under way, besides some handles that were open before; undefined elsewhere. */
export function isIoPending(earlierHandles: number): boolean | undefined {
  const requests = countOf(/Req|ConnectWrap|QueryWrap/);
  return requests === undefined ? undefined : requests > 0 || countOpenHandles() > earlierHandles;
}
