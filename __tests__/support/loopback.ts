import { once } from 'node:events';
import { createServer } from 'node:http';

/** An HTTP server on loopback for the tests of one file. Its `host` is set once they run. */
export function useLoopback() {
  const loopback = { server: createServer(), host: '' };
  beforeAll(async () => {
    await once(loopback.server.listen(0, '127.0.0.1'), 'listening');
    loopback.host = `127.0.0.1:${loopback.server.address().port}`;
  });
  afterAll(async () => {
    loopback.server.closeAllConnections();
    await once(loopback.server.close(), 'close');
  });
  return loopback;
}
