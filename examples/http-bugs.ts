// Small models of bugs that need a status, a body that comes after its headers, or an answer in pieces.
import * as fc from 'fast-check';
import {
  EMPTY,
  catchError,
  concatMap,
  defer,
  map,
  merge,
  mergeMap,
  retry,
  scan,
  switchMap,
  type Observable,
} from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import { explore, fakeHttp, fakeStreamingService, httpReply, rules, streamGen } from 'rxjs-ltl';
import type { Exploration } from './example';

const ids = streamGen.events(fc.nat(9));
const users = fakeHttp(({ path }) => ({ name: `User ${path.slice('/users/'.length)}` }));

async function checkedJson<T>(response: Response): Promise<T> {
  if (!response.ok) throw new Error(`Status ${response.status}`);
  return (await response.json()) as T;
}

/** `fetch` does not reject on a 503, so its body is taken for a user. */
export const forgottenOk: Exploration<(id: number) => Promise<{ name: string }>> = {
  faulty: async id => (await (await fetch(`/users/${id}`)).json()) as { name: string },
  right: async id => checkedJson(await fetch(`/users/${id}`)),
  least: 2,
  check: (load, options, search = explore) =>
    search({ ids, users }, ({ ids }) => ids.pipe(mergeMap(id => load(id).catch(() => ({ name: 'Unknown' }))))).check(
      rules.never(l => l.output.some(user => user.name === undefined)),
      options,
    ),
};

const payments = fakeHttp(({ headers }, keys) => ({ charges: keys.add(headers['idempotency-key']).size }), {
  state: () => new Set<string>(),
});

const charge = async (key: number): Promise<{ charges: number }> =>
  checkedJson(await fetch('/charges', { method: 'POST', headers: { 'Idempotency-Key': `${key}` } }));

/** A POST is sent again under a new key, although the one that failed may have been charged. */
export const retriedPost: Exploration<(newKey: () => number) => Observable<{ charges: number }>> = {
  faulty: newKey => defer(() => charge(newKey())).pipe(retry()),
  right(newKey) {
    const key = newKey();
    return defer(() => charge(key)).pipe(retry());
  },
  least: 2,
  check: (pay, options, search = explore) =>
    search({ orders: streamGen.numbered(streamGen.events(fc.constant('book'))), payments }, ({ orders }) => {
      let keys = 0;
      return orders.pipe(concatMap(() => pay(() => keys++)));
    }).check(
      rules.computes(
        l => l.input.orders,
        l => l.output,
        orders => orders.map(({ id }) => ({ charges: id + 1 })),
      ),
      options,
    ),
};

const MENU = `${'Soup of the day, with bread and butter. '.repeat(20)}Crème caramel.`;
const menus = fakeHttp(() => httpReply({ body: MENU }));

async function readMenu(options: TextDecodeOptions): Promise<string> {
  const response = await fetch('/menu');
  if (!response.ok) throw new Error(`Status ${response.status}`);
  const reader = response.body!.getReader();
  const decoder = new TextDecoder();
  let text = '';
  for (let read = await reader.read(); !read.done; read = await reader.read())
    text += decoder.decode(read.value, options);
  return text;
}

/** Each piece is decoded by itself, which breaks a character that is split between two. */
export const splitCharacter: Exploration<() => Promise<string>> = {
  faulty: () => readMenu({}),
  right: () => readMenu({ stream: true }),
  least: 1,
  check: (read, options, search = explore) =>
    search({ clicks: streamGen.events(fc.constant('open')), menus }, ({ clicks }) =>
      clicks.pipe(mergeMap(() => defer(read).pipe(catchError(() => EMPTY)))),
    ).check(
      rules.never(l => l.output.some(text => text !== MENU)),
      options,
    ),
};

/** Without a selector, `fromFetch` is done at the headers, so nothing cancels the body when the user moves on. */
export const bodyOutlivesSubscriber: Exploration<(url: string) => Observable<unknown>> = {
  faulty: url => fromFetch(url).pipe(switchMap(checkedJson)),
  right: url => fromFetch(url, { selector: checkedJson }),
  least: 2,
  check: (load, options, search = explore) =>
    search({ ids, users }, ({ ids }) =>
      ids.pipe(switchMap(id => load(`/users/${id}`).pipe(catchError(() => EMPTY)))),
    ).check(
      rules.never(l => l.services.users.open > 1),
      options,
    ),
};

const prompts = streamGen.numbered(streamGen.events(fc.constant('hello')));
const answerTo = (id: number): string[] => [`Answer ${id}`, ' has', ' four', ' words.'];
const append = (text: string, chunk: string): string => text + chunk;
type Ask = (id: number) => Observable<string>;

/** The answer to an earlier prompt goes on writing into the box of a later one. */
export const interleavedAnswers: Exploration<(prompts: Observable<number>, ask: Ask) => Observable<string>> = {
  faulty: (prompts, ask) =>
    merge(prompts.pipe(map(() => undefined)), prompts.pipe(mergeMap(id => ask(id)))).pipe(
      scan((text, chunk) => (chunk === undefined ? '' : text + chunk), ''),
    ),
  right: (prompts, ask) => prompts.pipe(switchMap(id => ask(id).pipe(scan(append, '')))),
  least: 2,
  check: (show, options, search = explore) =>
    search({ prompts, chat: fakeStreamingService(answerTo) }, ({ prompts, chat }) =>
      show(prompts.pipe(map(({ id }) => id)), chat),
    ).check(
      rules.never(l => l.output.some(text => !answerTo(l.latest.input.prompts!.id).join('').startsWith(text))),
      options,
    ),
};

const brokenChat = fakeStreamingService(answerTo, { errors: fc.constant(new Error('reset')) });

/** A retry starts the answer again, and the text keeps what the first attempt brought. */
export const repeatedChunks: Exploration<(answer: Observable<string>) => Observable<string>> = {
  faulty: answer => answer.pipe(retry(), scan(append, '')),
  right: answer => answer.pipe(scan(append, ''), retry()),
  least: 2,
  check: (show, options, search = explore) =>
    search({ prompts, chat: brokenChat }, ({ prompts, chat }) =>
      prompts.pipe(switchMap(({ id }) => show(chat(id)))),
    ).check(
      rules.never(l => l.output.some(text => !answerTo(l.latest.input.prompts!.id).join('').startsWith(text))),
      options,
    ),
};
