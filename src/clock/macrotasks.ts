type SetImmediate = (work: (index: number) => void, index: number) => unknown;

interface Host {
  readonly process?: { getBuiltinModule?(name: string): { setImmediate?: SetImmediate } | undefined };
  readonly setImmediate?: SetImmediate;
}

// Fake timers replace the global setImmediate, and jsdom hides it; Node's timers module has the real one.
// It is looked up at run time, so that this file also loads in a browser.
const host = globalThis as Host;
const realSetImmediate = [host.process?.getBuiltinModule?.('node:timers')?.setImmediate, host.setImmediate].find(
  candidate => candidate !== undefined && !('clock' in candidate),
);

/**
 * Calls `work` with 0, 1, … `count - 1`, each in a real macrotask, so that promises settle between the calls.
 * Queued together they share one turn of Node's event loop: that is cheap, and no other task comes between them.
 */
export function inMacrotasks(count: number, work: (index: number) => void): void {
  if (realSetImmediate) {
    for (let index = 0; index < count; index++) realSetImmediate(work, index);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data: index }: MessageEvent<number>) => {
    if (index === count - 1) port1.close();
    work(index);
  };
  for (let index = 0; index < count; index++) port2.postMessage(index);
}
