/** Why a connection was refused or dropped. */
export interface Failure {
  readonly error: unknown;
}

/** The client's end of a connection. */
export interface Endpoint {
  open(): void;
  /** For a message that it cannot take at once: what `next` is to get in its place. Later ones wait for that. */
  load?(message: unknown): Promise<unknown> | undefined;
  next(message: unknown): void;
  error(error: unknown): void;
  /** The server has closed it, maybe with a code. */
  complete(code?: number): void;
}

/** What a client can do with its connection. What it has sent still reaches the server after it has left. */
export interface Line {
  send(message: unknown): void;
  /** Notes a message that the client tried to send too late. */
  lose(message: unknown): void;
  disconnect(): void;
  /** Disconnects, and tells the client in a later task that this is over, or that the server dropped the connection first. */
  close(onClosed: (failure: Failure | undefined) => void): void;
}

/** What the sockets and event sources of one fake connection share. */
export interface Network {
  readonly connect: (url: string, endpoint: Endpoint) => Line;
  /** Runs work after some milliseconds, on a timer that is not the subject's. */
  readonly wait: (ms: number, work: () => void) => { cancel(): void };
  /** These two are the player's. */
  readonly hold: (what: string) => () => void;
  readonly onAbort: (signal: AbortSignal, listener: () => void) => () => void;
  readonly json: boolean;
}
