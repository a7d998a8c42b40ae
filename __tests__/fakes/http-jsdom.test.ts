/** @jest-environment jsdom */
import { runClient } from '../support/http';

const NAMES = ['fetch', 'Request', 'Response', 'Headers', 'ReadableStream', 'TextDecoder', 'TextDecoderStream'];
const globals = () => NAMES.map(name => Object.getOwnPropertyDescriptor(globalThis, name));

test("a case borrows Node's classes, and gives them back", async () => {
  const before = globals();
  expect('fetch' in globalThis).toBe(false);
  const { result } = await runClient(
    ({ url }) => Response.json(url),
    [],
    async () => {
      const response = await fetch(new URL('/é', location.href));
      const { value } = await response.clone().body.getReader().read();
      const classes = [response instanceof Response, response.headers instanceof Headers, value instanceof Uint8Array];
      return [classes, new TextDecoder().decode(value), await response.json()];
    },
  );
  expect(result).toEqual([[true, true, true], '"http://localhost/%C3%A9"', 'http://localhost/%C3%A9']);
  expect(globals()).toEqual(before);
});

test("jsdom's own forms, files, headers and signals work", async () => {
  const form = new FormData();
  form.append('note', new File(['é'], 'a.txt'));
  const headers = new Headers({ 'X-A': '1' });
  const respond = async request => {
    const file = (await request.toRequest().formData()).get('note');
    return [request.headers['x-a'], file.name, await file.text()];
  };
  const { result } = await runClient(respond, [], async () => {
    const controller = new AbortController();
    const post = () => fetch('/', { method: 'POST', body: form, headers, signal: controller.signal });
    const answer = await (await post()).json();
    const aborted = post();
    controller.abort();
    return [...answer, await aborted.catch(error => error instanceof DOMException && error.name)];
  });
  expect(result).toEqual(['1', 'a.txt', 'é', 'AbortError']);
});
