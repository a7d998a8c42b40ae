import { builtin } from '../../host/platform.js';

const asyncHooks = builtin('node:async_hooks');

/** Knows which of Node's callbacks and promises a case has started, by their async ids. */
export class OwnCallbacks {
  /** Ids count up, so those of a case are a few runs. */
  private readonly runs: { readonly from: number; to: number }[] = [];
  private mayBeWaiting = false;
  private settling: { disable(): unknown } | undefined = undefined;

  /**
   * Whether no microtask or callback of the case can be waiting: it has started none, not even a promise, and has
   * settled no older promise since this was first asked. Only Node can tell.
   */
  haveNoneWaiting(): boolean {
    if (asyncHooks === undefined || this.mayBeWaiting) {
      this.stopListening();
      return false;
    }
    if (this.settling) return true;
    this.settling = asyncHooks.createHook({ promiseResolve: () => (this.mayBeWaiting = true) }).enable();
    return false;
  }

  /** Stops what `haveNoneWaiting` has begun. */
  stopListening(): void {
    this.settling?.disable();
    this.settling = undefined;
  }

  /** Notes one that the case has started. That of a virtual timer runs only when the case says so. */
  add(id: number, isVirtual: boolean): void {
    if (!isVirtual) this.mayBeWaiting = true;
    const last = this.runs.length > 0 ? this.runs[this.runs.length - 1] : undefined;
    if (last?.to === id - 1) last.to = id;
    else this.runs.push({ from: id, to: id });
  }

  /** Tells before each callback whether it is the case's, until the function that it returns is called. */
  follow(onCallback: (isOwn: boolean) => void): () => void {
    const running: boolean[] = [];
    const hook = asyncHooks?.createHook({
      // Without it, promises get no ids.
      init: () => undefined,
      before: id => {
        const isOwn = id <= (this.runs.findLast(({ from }) => from <= id)?.to ?? -1);
        running.push(isOwn);
        onCallback(isOwn);
      },
      // After the outermost nothing changes, since Node then reports the rejections that it left unhandled.
      after: () => {
        running.pop();
        if (running.length > 0) onCallback(running[running.length - 1]);
      },
    });
    hook?.enable();
    return () => void hook?.disable();
  }
}
