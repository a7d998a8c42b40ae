import { repeat, retry, type Observable } from 'rxjs';
import { webSocket, type WebSocketSubjectConfig } from 'rxjs/webSocket';

type Options = Pick<WebSocketSubjectConfig<number>, 'WebSocketCtor'>;

const connect = (options: Options) => webSocket<number>({ url: 'ws://localhost/prices', ...options });

/** Prices from a socket, which is dialled again a second after it has ended. */
export const prices = (options: Options = {}): Observable<number> =>
  connect(options).pipe(retry({ delay: 1000 }), repeat({ delay: 1000 }));

/** A clean close is no error, so `retry` lets the feed end. */
export const faultyPrices = (options: Options = {}): Observable<number> =>
  connect(options).pipe(retry({ delay: 1000 }));
