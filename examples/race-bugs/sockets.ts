// Races around a socket that reconnects.
import * as fc from 'fast-check';
import { timer, type Subscription } from 'rxjs';
import { fakeConnection, rules } from 'rxjs-ltl';
import { clicks, component, echo, errors, network, race } from './race';

const socket = fakeConnection(fc.nat(9), { errors });

/** The snapshot that an earlier connection asked for ends the buffering of the present one's updates. */
export const snapshotOfOldConnection = race(0, (isFixed, search, options) =>
  search({ socket, snapshot: echo<number>(network) }, ({ socket, snapshot }) =>
    component<unknown>((on, emit) => {
      let connections = 0;
      let buffer: unknown[] | undefined;
      const connect = (): void => {
        const feed = new socket.WebSocketCtor('ws://orders');
        feed.onopen = () => {
          buffer = [];
          on(snapshot(++connections), connection => {
            if (isFixed && connection !== connections) return;
            buffer?.forEach(emit);
            buffer = undefined;
          });
        };
        feed.onmessage = ({ data }) => (buffer ? buffer.push(data) : emit(data));
        feed.onclose = () => on(timer(500), connect);
      };
      connect();
    }),
  ).check(
    rules.never(l => l.output, {
      after: l => l.services.snapshot.started,
      until: l => l.services.snapshot.answered.filter(({ id }) => id === l.latest.services.snapshot.started?.id),
    }),
    options,
  ),
);

/** Leaving and joining again during the pause before a reconnection opens two sockets. */
export const rejoinDuringBackoff = race(3, (isFixed, search, options) =>
  search({ join: clicks, leave: clicks, socket }, ({ join, leave, socket }) =>
    component<number>((on, emit) => {
      let isJoined = false;
      let connection: Subscription | undefined;
      let backoff: Subscription | undefined;
      const connect = (): void => {
        connection = on(socket(), emit, () => (backoff = on(timer(5000), () => isJoined && connect())));
      };
      on(join, () => {
        if (isJoined) return;
        isJoined = true;
        connect();
      });
      on(leave, () => {
        isJoined = false;
        connection?.unsubscribe();
        if (isFixed) backoff?.unsubscribe();
      });
    }),
  ).check(
    rules.never(l => l.services.socket.open > 1),
    options,
  ),
);
