// Compiled, never run: each line either type-checks, or is marked as an error that must occur.
import * as fc from 'fast-check';
import { map, of, type Observable } from 'rxjs';
import { and, explore, fakeClient, fakeConnection, fakeService, rules, streamGen, type Call } from 'rxjs-ltl';
import { typeOf } from './type-of';

declare const store: {
  size: number;
  count(): number;
  save(text: string): Promise<boolean>;
  load(id: number): Observable<string>;
};

explore(streamGen.calls({ count: [], save: [fc.string()], load: [fc.nat()] }), (calls, { drive }) => {
  drive(store, calls).pipe(
    map(got => got.method === 'load' && got.kind === 'value' && typeOf(got.value).is<Observable<string>>()),
  );
  drive<typeof store>(store, calls, { errors: 'observe' });
  // @ts-expect-error: there is no such choice
  drive(store, calls, { errors: 'ignore' });
  // @ts-expect-error: there is no such option
  drive(store, calls, { subscribes: true });
  return drive(store, calls, { subscribe: true }).pipe(
    map(got => {
      if (got.kind !== 'value') return typeOf(got.method).is<'count' | 'save' | 'load'>();
      if (got.method === 'save') return typeOf(got.value).is<boolean>() && typeOf(got.args[0]).is<string>();
      return got.method === 'load' ? typeOf(got.value).is<string>() : typeOf(got.value).is<number>();
    }),
  );
});

const inputs = {
  client: fakeClient(fc.string()),
  api: fakeService((id: number) => id),
  socket: fakeConnection(fc.nat()),
};

explore(inputs, ({ client, api }) => {
  // @ts-expect-error: an observable is no promise
  client.promise(url => api(url.length));
  return client
    .promise((url, { signal }) => api.promise(url.length, { signal }))
    .pipe(map(got => (got.kind === 'value' ? typeOf(got.value).is<number>() : typeOf(got.kind).is<'error'>())));
});

void explore(inputs, ({ client }) => client(url => of(url.length))).assert(
  and(
    rules.perKey(
      l => l.services.client.started.map(({ request }) => request),
      url => rules.never(l => typeOf(url).is<string>() && typeOf(l.services.client.received[0].request).is<string>()),
      { before: l => l.services.socket.lost },
    ),
    rules.endsUp(l => typeOf(l.services.api.openCalls).is<readonly Call<number>[]>(), { within: { ms: 5 } }),
    rules.eachCallerAnswered(l => l.services.client, { within: { ms: 5 }, before: l => l.services.socket.openCalls }),
    // @ts-expect-error: a service has no callers
    rules.eachCallerAnswered(l => l.services.api),
    // @ts-expect-error: a list is no condition
    rules.endsUp(l => l.output),
    // @ts-expect-error: it is a state, and has no last entry
    rules.endsUp(l => l.latest.services.api.openCalls === undefined),
    rules.perKey(
      l => l.output,
      // @ts-expect-error: a key needs a rule
      reply => reply.id > 0,
    ),
  ),
);
