/** The client's end of a connection. */
export interface Endpoint {
  open(): void;
  next(message: unknown): void;
  error(error: unknown): void;
  /** The server has closed it, maybe with a code. */
  complete(code?: number): void;
}

/** What a client can do with its connection. */
export interface Line {
  readonly send: (message: unknown) => void;
  readonly disconnect: () => void;
  /** Disconnects, and tells the client in a later task that this is over. */
  readonly close: (onClosed: () => void) => void;
}

/** What the sockets and event sources of one fake connection share. */
export interface Network {
  readonly connect: (url: string, endpoint: Endpoint) => Line;
  /** Runs work after some milliseconds, on a timer that is not the subject's. */
  readonly wait: (ms: number, work: () => void) => { cancel(): void };
  readonly json: boolean;
}
