import { builtin } from '../../host/platform.js';

const asyncHooks = builtin('node:async_hooks');

/** Knows which of Node's callbacks and promises a case has started, by their async ids. */
export class OwnCallbacks {
  /** Ids count up, so those of a case are a few runs. */
  private readonly runs: { readonly from: number; to: number }[] = [];

  /** Whether the case is known to have started none, not even a promise. Only Node can tell. */
  get areNone(): boolean {
    return asyncHooks !== undefined && this.runs.length === 0;
  }

  /** Notes one that the case has started. */
  add(id: number): void {
    const last = this.runs[this.runs.length - 1];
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
