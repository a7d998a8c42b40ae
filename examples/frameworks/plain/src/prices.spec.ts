import * as fc from 'fast-check';
import { always, and, eventually, explore, fakeConnection, implies, named, sameRecords, type LetterOf } from 'rxjs-ltl';
import { faultyPrices, prices } from './prices';

const socket = fakeConnection(fc.nat(99), { errors: fc.constant(new Error('reset')) });

const feed = (subject: typeof prices) =>
  explore({ socket }, ({ socket }) => subject({ WebSocketCtor: socket.WebSocketCtor }));

const staysConnected = always<LetterOf<ReturnType<typeof feed>>>(
  and(
    sameRecords(
      l => l.output,
      l => l.services.socket.received.map(({ message }) => message),
    ),
    implies(
      l => l.services.socket.open === 0,
      eventually(
        named('dials again', l => l.services.socket.started.length > 0),
        { ms: 1000 },
      ),
    ),
  ),
);

test('the feed passes on every price, and dials again within a second', () =>
  feed(prices).assert(staysConnected, { seed: 1, warnings: 'fail' }));

test('retry alone gives up after a clean close', async () => {
  const { report } = await feed(faultyPrices).check(staysConnected, { seed: 1 });
  expect(report).toMatch(/"dials again" should have held/);
  expect(report).toContain('close: true');
});
