// Compiled, never run: each line either type-checks, or is marked as an error that must occur.
import type { Observable } from 'rxjs';
import { always, explore, fakeHttp, fakeStreamingService, httpReply } from 'rxjs-ltl';
import { typeOf } from './type-of';

const plain = fakeHttp(({ query }) => httpReply({ body: query.q }));
const counting = fakeHttp((_, state) => ++state.hits, { state: () => ({ hits: 0 }) });
const chat = fakeStreamingService((words: number) => Array.from({ length: words }, String));

void explore({ plain, counting, chat }, ({ plain, counting, chat }) => {
  typeOf(plain.fetch).is<typeof fetch>();
  typeOf(counting.state).is<{ hits: number }>();
  typeOf(chat(1)).is<Observable<string>>();
  typeOf(chat.iterable(1)).is<AsyncIterable<string>>();
  return chat(1);
}).check(
  always(l => {
    typeOf(l.services.chat.received[0].message).is<string>();
    typeOf(l.services.plain.failed[0].status).is<number | undefined>();
    return l.latest.services.counting.answered?.request.path === l.services.plain.openCalls[0].request.path;
  }),
);

// @ts-expect-error -- a failure is a status or one of two words
fakeHttp(() => 1, { failures: ['timeout'] });
// @ts-expect-error -- the fake adds the waiting
fakeStreamingService(async function* () {});
