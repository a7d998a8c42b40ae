import type { Service } from 'rxjs-ltl';

export interface Sent {
  url: string;
  method: string;
  body: unknown;
}

/** A `fetch` that answers with the service's response as JSON, and rejects when the call fails or is aborted. */
export function fetchOn(service: Service<Sent, unknown>) {
  return async (url: string | URL, { method = 'GET', body, signal }: RequestInit = {}): Promise<Response> =>
    Response.json(await service.promise({ url: String(url), method, body }, { signal: signal ?? undefined }));
}
