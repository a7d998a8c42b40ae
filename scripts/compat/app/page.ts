import { verify } from './property.js';

// A loop of the page's own, which would stop if it ever ran while a case had the timers.
let isDone = false;
const ownLoop = new Promise<void>(resolve => {
  const turn = (): void => (isDone ? resolve() : void setTimeout(turn));
  turn();
});

void verify()
  .catch(String)
  .then(async outcome => {
    isDone = true;
    await ownLoop;
    document.title = outcome;
  });
