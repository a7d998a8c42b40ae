import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  batchGen,
  bind,
  eventually,
  explore,
  fakeClient,
  fakeConnection,
  fakeServer,
  fakeService,
  faultyClock,
  forAllDStream,
  forAllObservable,
  passes,
  rules,
  streamGen,
} from 'rxjs-ltl';
import { casesUpTo, seedsUpTo } from '../support/long-run';

const query = streamGen.events(fc.nat(9), { maxEvents: 8 });
const api = fakeService(id => ({ id, busy: false }));
const [queries, out, calls] = [l => l.input.query, l => l.output, l => l.services.api.started];
const anything = always(() => true);

/** The messages of one code, which must be the same on every seed. */
async function warned(code, scenario, formula) {
  const all = [];
  for (const seed of seedsUpTo(20)) {
    const { passed, warnings, report } = await scenario.check(formula, { seed, numRuns: casesUpTo(100, 15) });
    expect(passed || report).toBe(true);
    all.push(warnings.filter(each => each.code === code).map(({ message }) => message));
  }
  expect(new Set(all.map(({ length }) => length)).size).toBe(1);
  return all[0];
}
const one = text => [expect.stringContaining(text)];

describe('unused-fake', () => {
  const unwired = explore({ query, api }, ({ query }) => query);

  test.each([
    ['a rule about other things', rules.inOrder(queries, out)],
    ['a limit that one call keeps', always(l => l.services.api.open <= 1)],
    ['a rate that one call keeps', rules.atMost(3, calls, { ms: 100 })],
    ['a rule that waits for calls', rules.eachAnswered(l => calls(l).map(({ request }) => request), out)],
  ])('is given for %s', async (_, formula) => {
    expect(await warned('unused-fake', unwired, formula)).toEqual(one('No case called the fake api.'));
  });

  test.each([
    ['never', rules.never(calls)],
    ['never, in a span', rules.never(calls, { after: queries, for: { ms: 5 } })],
    ['never, before an event', rules.never(calls, { before: queries })],
    ['never, for some requests', rules.never(l => calls(l).filter(({ request }) => request === 3))],
    [
      'always',
      and(
        rules.inOrder(queries, out),
        always(l => l.services.api.open === 0),
      ),
    ],
    ['latest', always(l => l.latest.services.api.started === undefined)],
    ['atMost', rules.atMost(0, calls, { ms: 100 })],
    [
      'a model',
      rules.model(
        () => 0,
        (_, l) => calls(l).length === 0,
      ),
    ],
  ])('is not given if one call would break the rule: %s', async (_, formula) => {
    expect(await warned('unused-fake', unwired, formula)).toEqual([]);
  });

  test.each([
    ['opened', fakeConnection(fc.nat())],
    ['handled', fakeServer(() => 0, String)],
  ])('is not given if the rule is that no call is %s', async (stage, fake) => {
    const scenario = explore({ query, fake }, ({ query }) => query);
    expect(
      await warned(
        'unused-fake',
        scenario,
        rules.never(l => l.services.fake[stage]),
      ),
    ).toEqual([]);
  });

  test('names each fake that takes calls, and no other', async () => {
    const fakes = { db: fakeServer(() => 0, String), socket: fakeConnection(fc.nat()), clock: faultyClock() };
    const scenario = explore({ query, api, client: fakeClient(fc.nat()), ...fakes }, ({ query, api }) =>
      query.pipe(rx.mergeMap(api)),
    );
    expect(await warned('unused-fake', scenario, anything)).toEqual([...one('fake db.'), ...one('fake socket.')]);
  });

  test.each([explore, forAllObservable])('is not given if the verdict comes before the first call', async run => {
    const scenario = run({ query, api }, ({ query, api }) =>
      query.pipe(rx.delay(5), rx.mergeMap(api), rx.startWith(0)),
    );
    const startsAtOnce = eventually(l => l.output.includes(0));
    expect(await warned('unused-fake', scenario, startsAtOnce)).toEqual([]);
  });

  test('says that a driven method returned an observable', async () => {
    const inputs = { methods: streamGen.calls({ load: [fc.nat()] }), api };
    const scenario = forAllObservable(inputs, ({ methods, api }, { drive }) => {
      drive({ load: id => api(id) }, methods);
      return rx.of(1);
    });
    expect(await warned('unused-fake', scenario, anything)).toEqual([
      expect.stringMatching(/method load returned an observable.*\n.*drive\(target, calls, { subscribe: true }\)/),
    ]);
  });
});

describe('response-is-arbitrary', () => {
  const calling = api => forAllObservable({ query, api }, ({ query, api }) => query.pipe(rx.mergeMap(api)));

  test.each([
    ['the response', fakeService(() => fc.nat())],
    ['a part of it', fakeService(id => ({ id, items: [fc.string()] }))],
    [
      'that of a server',
      fakeServer(
        () => 0,
        () => fc.record({ id: fc.nat() }),
      ),
    ],
  ])('is given for %s', async (_, fake) => {
    expect(await warned('response-is-arbitrary', calling(fake), anything)).toEqual(one('The fake api answered'));
  });

  test('is not given for a look-alike, nor after the cure', async () => {
    const lookAlike = fakeService(() => ({ generate() {}, shrink() {} }));
    const cured = fc.nat().chain(value => fakeService(() => value));
    const numbers = always(l => l.output.every(value => typeof value === 'number'));
    expect(await warned('response-is-arbitrary', calling(lookAlike), anything)).toEqual([]);
    expect(await warned('response-is-arbitrary', calling(cured), numbers)).toEqual([]);
  });
});

describe('one-event-at-a-time', () => {
  const twice = explore({ query, api }, ({ query, api }) => query.pipe(rx.mergeMap(id => rx.merge(api(id), api(id)))));
  const two = l => l.output.length > 1;

  test.each([
    ['never', rules.never(two)],
    ['two lists', rules.never(l => l.input.query.length > 0 && calls(l).length > 0)],
    ['a trigger', rules.follows(two, () => false)],
    ['a rule that a binder builds', bind(() => rules.never(l => l.output.slice(1)))],
  ])('is given for %s', async (_, formula) => {
    expect(await warned('one-event-at-a-time', twice, formula)).toEqual(one('rules.atMost'));
  });

  test('is not given for a selector that also holds for single events, or that never holds', async () => {
    const formula = and(
      rules.follows(queries, out),
      rules.never(l => l.output.some(({ id }) => id > 9)),
    );
    expect(await warned('one-event-at-a-time', twice, formula)).toEqual([]);
  });

  test.each([
    ['latest', l => l.input.query.length > 0 && l.latest.output === 'done'],
    ['ended', l => l.input.query.length > 0 && l.ended.output !== undefined],
    ['open', l => l.input.query.length > 0 && l.services.api.open > 0],
  ])('is not given for a difference that comes from %s', async (_, selector) => {
    const inputs = { query: fc.constant([[1]]), api: fakeService(String, { minLatency: 1 }) };
    const scenario = forAllObservable(inputs, ({ query, api }) =>
      query.pipe(
        rx.tap(id => api(id).subscribe()),
        rx.map(() => 'done'),
        rx.take(1),
      ),
    );
    expect(
      (
        await scenario.check(
          always(l => !selector(l)),
          { numRuns: 1 },
        )
      ).passed,
    ).toBe(false);
    expect(await warned('one-event-at-a-time', scenario, rules.never(selector))).toEqual([]);
  });
});

describe('unknown-field', () => {
  const scenario = explore({ query, api }, ({ query, api }) => ({ pages: query.pipe(rx.mergeMap(api)) }));

  test.each([
    [rules.never(l => l.output.pages.filter(page => page.bussy)), 'has no bussy. Did you mean busy?'],
    [always(l => !l.latest.output.pages?.bsuy), 'l.latest.output.pages has no bsuy. Did you mean busy?'],
    [always(l => !l.ended.ouptut), 'l.ended has no ouptut. Did you mean l.ended.output?'],
    [always(l => !l.latest.pages), 'Did you mean l.latest.output.pages?'],
    [always(l => !l.output.pages.busy), 'write l.output.pages.map(value => value.busy)'],
    [always(l => !(l.services.api.pending > 1)), 'l.services.api has no pending. It has: started'],
    [rules.never(l => calls(l).some(call => call.reqest < 0)), 'Did you mean request?'],
    [
      rules.settles(
        l => l.latest.input.qeury,
        () => undefined,
      ),
      'l.latest.input has no qeury',
    ],
  ])('is given for misspelling %#', async (formula, cause) => {
    const messages = await warned('unknown-field', scenario, formula);
    expect(messages).toEqual(one(cause));
    expect(messages[0]).toContain('nothing-checked.test.ts:');
  });

  test('is given for batches and for instances', async () => {
    class Page {
      loading = false;
    }
    const pages = forAllDStream(
      batchGen.always(batchGen.ofN(1, fc.nat()), 4),
      rx.map(() => [new Page()]),
    );
    const formula = always(l => l.output.every(page => !page.loadimg));
    expect(await warned('unknown-field', pages, formula)).toEqual(one('Did you mean loading?'));
  });

  test('is given for a predicate that destructures, or passes its letter on', async () => {
    const isCalm = l => !l.timer;
    for (const predicate of [({ timer }) => !timer, _ => isCalm(_)])
      expect(await warned('unknown-field', scenario, always(predicate))).toEqual(one('Did you mean l.timers?'));
  });

  test('is not given to a formula that also serves other streams and fakes', async () => {
    const shared = rules.never(l => [...(l.input.pause ?? []), ...(l.services.api.closed ?? [])]);
    expect(await warned('unknown-field', scenario, shared)).toEqual([]);
  });

  test('is not given for optional fields, nor for what libraries ask', async () => {
    const dated = explore({ query }, ({ query }) => query.pipe(rx.map(id => ({ id, date: 1, tags: [] }))));
    const formula = and(
      rules.never(l => l.output.filter(({ error, data, ids, tags }) => error ?? data ?? ids ?? tags[0])),
      always(l => l.services === undefined && JSON.stringify(l) !== ''),
      always(passes(l => expect(l.input).toEqual({ query: l.output.map(({ id }) => id) }))),
    );
    expect(await warned('unknown-field', dated, formula)).toEqual([]);
  });
});

describe('a rule about the end whose before always comes first', () => {
  const destroyed = l => l.input.destroy;
  // Every key has come by tick 50. The rule of a later one would be due.
  const early = streamGen.events(fc.nat(9), { maxEvents: 8, maxGap: 5 });
  const withDestroy = destroy => forAllObservable({ query: early, destroy }, ({ query }) => query);
  const always50 = withDestroy(fc.constant([...Array(50).fill([]), [0]]));
  const sometimes = withDestroy(streamGen.events(fc.nat(), { maxEvents: 1 }));
  const settles = options =>
    rules.settles(
      l => l.latest.output,
      l => l.latest.input.query,
      options,
    );
  const computes = options => rules.computes(queries, out, all => all, options);

  const endsUp = options => rules.endsUp(l => l.latest.output === l.latest.input.query, options);

  test.each([settles, endsUp, computes])('is vacuous', async rule => {
    expect(await warned('vacuous', always50, rule({ before: destroyed }))).toEqual(one('always came first'));
    expect(await warned('vacuous', sometimes, rule({ before: destroyed }))).toEqual([]);
    expect(await warned('vacuous', sometimes, rule({ before: l => l.events }))).toContainEqual(...one('came first'));
  });

  test('also for each key, where the before may be that of perKey', async () => {
    const forEach = (inner, outer) => rules.perKey(queries, () => settles(inner), outer);
    expect(await warned('vacuous', always50, forEach({ before: destroyed }))).toEqual(one('always came first'));
    expect(await warned('vacuous', always50, forEach({}, { before: destroyed }))).toEqual(one('always came first'));
    expect(await warned('vacuous', sometimes, forEach({}, { before: destroyed }))).toEqual([]);
  });

  test('unless a deadline came earlier', async () => {
    const within = ms => settles({ before: destroyed, within: { ms } });
    expect(await warned('vacuous', always50, within(5))).toEqual([]);
    expect(await warned('vacuous', always50, within(500))).toEqual(one('always came first'));
  });
});
