import { AsyncLocalStorage } from 'node:async_hooks';

// Jest makes an AsyncLocalStorage for each file, and never disables it. Node 20 copies them all to each promise and
// timer, so the last files of a worker would be many times slower than the first.
const used = new Set<AsyncLocalStorage<unknown>>();
const { run } = AsyncLocalStorage.prototype;

AsyncLocalStorage.prototype.run = function (...given) {
  used.add(this);
  return run.apply(this, given);
};

afterAll(() => {
  AsyncLocalStorage.prototype.run = run;
  for (const storage of used) storage.disable();
});
