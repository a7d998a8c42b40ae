import { builtin } from '../../host/platform.js';

type Work = () => void;

type Listenable = Partial<Record<string, (type: 'message', listener: () => void) => void>>;

// Fake timers and zone.js replace the global functions, and jsdom hides some; Node's timers module has the real ones.
function real<Name extends 'setImmediate' | 'setTimeout' | 'clearTimeout'>(
  name: Name,
): (typeof globalThis)[Name] | undefined {
  const ofNode = builtin('node:timers') as Record<string, unknown> | undefined;
  const global = globalThis as Record<string, unknown>;
  const candidates = [
    ofNode?.[`__zone_symbol__${name}`],
    ofNode?.[name],
    global[`__zone_symbol__${name}`],
    global[name],
  ];
  return candidates.find(candidate => typeof candidate === 'function' && !('clock' in candidate)) as never;
}

const [setImmediate, setTimeout, clearTimeout] = [real('setImmediate'), real('setTimeout'), real('clearTimeout')];

function queue(count: number, work: Work): void {
  if (setImmediate) {
    for (let index = 0; index < count; index++) setImmediate(work);
    return;
  }
  // A browser lets promises settle after each listener of one event. zone.js would call them all from one of its own.
  const { port1, port2 } = new MessageChannel();
  const port = port1 as unknown as Listenable;
  const add = port.__zone_symbol__addEventListener ? '__zone_symbol__addEventListener' : 'addEventListener';
  for (let index = 0; index < count; index++) port[add]!('message', () => work());
  port[add]!('message', () => port1.close());
  port1.start();
  port2.postMessage(undefined);
}

/** Real macrotasks, whatever has been done to the global timers. */
export const macrotasks = {
  /** Set while these are started, so that they are not taken for the subject's. */
  queueing: false,

  /**
   * Calls `work` so many times, and lets promises settle between the calls. They share one turn of the
   * event loop: that is cheap, and no other task comes between them.
   */
  inTurn(count: number, work: Work): void {
    this.queueing = true;
    queue(count, work);
    this.queueing = false;
  },

  /** Calls `work` after some real time, and returns a function that cancels that. */
  after(ms: number, work: () => void): () => void {
    if (!setTimeout) {
      this.inTurn(1, work);
      return () => undefined;
    }
    this.queueing = true;
    const handle = setTimeout(work, ms);
    this.queueing = false;
    return () => clearTimeout!(handle);
  },
};
