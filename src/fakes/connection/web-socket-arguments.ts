const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const LONGEST_REASON_BYTES = 123;

const syntaxError = (message: string): Error => new DOMException(message, 'SyntaxError');

/** The `url` of a socket. A relative one stays as it is, since a test has no page to resolve it against. */
export function urlOf(given: unknown): string {
  const text = String(given);
  if (text.includes('#')) throw syntaxError(`The URL of a WebSocket may have no fragment, but it is ${text}.`);
  if (!/^[a-z][a-z\d+.-]*:/i.test(text)) return text;
  try {
    const url = new URL(text.replace(/^http/i, 'ws'));
    if (url.protocol === 'ws:' || url.protocol === 'wss:') return url.href;
  } catch {
    // It gets the same error as a wrong scheme.
  }
  throw syntaxError(`A WebSocket needs a valid ws:, wss:, http: or https: URL, but got ${text}.`);
}

/** The protocols that a socket offers. */
export function protocolsOf(given: unknown = []): string[] {
  const isList = typeof given === 'object' && given !== null && Symbol.iterator in given;
  const protocols = (isList ? [...(given as Iterable<unknown>)] : [given]).map(String);
  if (new Set(protocols).size < protocols.length || !protocols.every(protocol => TOKEN.test(protocol)))
    throw syntaxError(
      `The protocols of a WebSocket must be distinct names, but they are ${JSON.stringify(protocols)}.`,
    );
  return protocols;
}

/** The size of a message on the wire. */
export function bytesOf(data: unknown): number {
  const { byteLength, size } = Object(data) as { byteLength?: number; size?: number };
  return byteLength ?? size ?? new Blob([String(data)]).size;
}

/** Throws where `close` does. */
export function checkClose(code: number | undefined, reason: string | undefined): void {
  if (code !== undefined && Number(code) !== 1000 && !(code >= 3000 && code <= 4999))
    throw new DOMException(
      `The close code must be 1000, or from 3000 to 4999, but it is ${code}.`,
      'InvalidAccessError',
    );
  if (reason !== undefined && bytesOf(reason) > LONGEST_REASON_BYTES)
    throw syntaxError(`The close reason may have at most ${LONGEST_REASON_BYTES} bytes.`);
}
