import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  bind,
  explore,
  failWith,
  fakeClient,
  fakeConnection,
  fakeServer,
  fakeService,
  fakeUser,
  forAllObservable,
  implies,
  rules,
  streamGen,
} from 'rxjs-ltl';
import { droppingOperator } from '../../src/results/warnings/dropping-operator';
import { casesUpTo, seedsUpTo } from '../support/long-run';

const query = streamGen.events(fc.nat(9), { minEvents: 2, maxEvents: 8 });
const api = fakeService(id => ({ id, busy: false }));
const [queries, out] = [l => l.input.query, l => l.output];
const FEW = { seed: 1, numRuns: 10 };
const calling = api => forAllObservable({ query, api }, ({ query, api }) => query.pipe(rx.mergeMap(api)));
const mapping = project => forAllObservable({ query }, ({ query }) => query.pipe(rx.map(project)));
const [pages, words] = [calling(api), mapping(() => 'ok')];

/** What a pass says: its warnings, and the remarks of its report. */
function toldBy({ passed, warnings, report }) {
  expect(passed || report).toBe(true);
  const remarks = report.split('Perhaps not checked:')[1]?.replace(/\s+/g, ' ');
  return { warnings: warnings.map(({ code, message }) => `${code}: ${message}`), remarks };
}

async function expectTold(scenario, formula, expected, options = {}) {
  for (const seed of seedsUpTo(20))
    expect(toldBy(await scenario.check(formula, { seed, numRuns: casesUpTo(100, 6), ...options }))).toEqual(expected);
}
const warns = text => ({ warnings: [expect.stringMatching(text)] });
const remarks = text => ({ warnings: [], remarks: expect.stringContaining(text) });
const NOTHING = { warnings: [] };

describe('a formula that is dropped', () => {
  const ordered = () => rules.inOrder(out, out);
  const followed = () => rules.follows(queries, out);

  test('by && is warned of, with its name and its place', async () => {
    const told = warns(/^unused-formula: &&.*dropped `rules.inOrder[^]*constant-conditions.test.ts:/);
    expect(toldBy(await words.check(ordered() && followed(), FEW))).toEqual(told);
    const [first, second] = [ordered(), followed()];
    await expect(words.assert(first && second, { ...FEW, warnings: 'fail' })).rejects.toThrow('and(first, second)');
  });

  test('also through a constant, and by a comma', async () => {
    const joined = ordered() && followed();
    expect(toldBy(await words.check(joined, FEW))).toEqual(warns('dropped `rules.inOrder'));
    expect(toldBy(await words.check((ordered(), followed()), FEW))).toEqual(warns('^unused-formula: A comma'));
  });

  test('is not seen in one that is for another check', async () => {
    expect(toldBy(await words.check([ordered(), followed()][1], FEW))).toEqual(NOTHING);
    const [first, second] = [ordered(), followed()];
    expect(toldBy(await words.check(FEW.seed && first ? second : first, FEW))).toEqual(NOTHING);
  });

  test.each([
    ['check(a && b)', true],
    [".assert(\n  // it's both\n  a(l => x ? ')' : y) && b?.c,\n  {})", true],
    ['check(always(l => a && b))', false],
    ['check(l => a && b)', false],
    ['check(a && b ? c : d)', false],
    ['check((a && b) || c)', false],
    ['check(a && b || c)', false],
    ['check(a, ci && options)', false],
    ['check(a) && b(c)', false],
    ['check(rule["a && b"] /* && */)', false],
    ['check(always(l => /\\)/.test(a) && b))', false],
    ['check(always(l => /[)]/.test(a) && b))', false],
    ['other(a && b)', false],
    ['check((l, time) => a)', false],
    ['const rule =\n  a() &&\n  b();\ncheck(rule)', true],
    ['const rule = a && b\n  ? c\n  : d;\ncheck(rule)', false],
    ['const rule = a()\nconst ok = b && c\ncheck(rule)', false],
    ['const rule = a && b;\nconst run = rule => s.check(rule)', false],
  ])('the source %j drops one: %s', (source, drops) => {
    const at = Math.max(0, source.indexOf('check('));
    expect(droppingOperator(source.slice(0, at), source.slice(at)) !== undefined).toBe(drops);
  });
});

describe('a list that is taken for a value', () => {
  test.each([
    rules.never(l => l.output === 'error'),
    rules.never(({ output }) => 'error' === output),
    rules.never(l => l.input.query === 3 && l.output.length === 0),
    and(
      rules.follows(queries, out),
      always(l => l.output !== 'error'),
    ),
    rules.endsUp(l => l.output !== 'loading'),
    bind(() => always(later => later.output !== 'error')),
  ])('is warned of if it is compared %#', formula =>
    expectTold(words, formula, warns(/^constant-condition: l\.(output|input\.query) is an array.*\n.*includes/)),
  );

  test('gets a remark if it stands for a condition', () =>
    expectTold(
      words,
      always(l => !!l.output),
      remarks('l.output is an array'),
    ));

  test.each([
    always(({ input, output, latest }) => latest.output !== 'error' && input.query.length === output.length),
    always(l => l.output !== undefined && out(l).length < 99),
    always(l => l.output === 'ok' || l.output.every(word => word === 'ok')),
    always(l => l.subscribers.query === 1 && l.ended.output === undefined),
  ])('is not seen in %#', formula => expectTold(words, formula, NOTHING));

  test("is not seen where a user's value has the same name", () =>
    expectTold(
      mapping(id => ({ output: id })),
      always(({ output: all, input }) => input.query.length === 0 || all.every(({ output }) => output !== -1)),
      NOTHING,
    ));
});

describe('a field that is never there', () => {
  test.each([
    [l => l.services.api.started.filter(call => call.url === '/admin'), 'has no url. It has: id, request'],
    [l => l.latest.services.api.answered?.busy === true, 'l.latest.services.api.answered has no busy'],
    [l => l.events.filter(event => event.type === 'error'), 'has no type'],
  ])('is warned of in a call or an event %#', (select, cause) =>
    expectTold(pages, rules.never(select), warns(new RegExp(`^unknown-field: .*${cause}`))),
  );

  test.each([
    [{ err: 1 }, each => each.error],
    [{ userId: 1 }, each => each.user_id !== undefined],
    [{ userId: 1 }, each => each.userID],
    [{ items: [] }, each => each.item],
    [{ closed: 1 }, each => each.close],
    [{ minXPos: 1 }, each => each.minYPos],
    [{ color: 0 }, each => each.colour ?? each.color],
  ])('gets only a remark beside %j', (value, test) =>
    expectTold(
      mapping(() => ({ ...value })),
      rules.never(l => l.output.filter(test)),
      remarks('l.output[…] has no'),
    ),
  );

  test("gets only a remark if a call, or a user's choice, may have it", async () => {
    const db = fakeServer(() => 0, String);
    const failedOrKeyed = l => [
      ...l.services.api.handled.filter(call => call.error),
      ...l.services.api.started.filter(call => (call.key ?? call.id) < 0),
    ];
    await expectTold(calling(db), rules.never(failedOrKeyed), remarks('has no key'));
    const choosing = forAllObservable({ user: fakeUser() }, ({ user }) => user(() => [{ page: 1 }]));
    await expectTold(
      choosing,
      rules.never(l => l.services.user.chosen.filter(choice => choice.isHidden)),
      remarks('has no isHidden'),
    );
  });

  test('is looked for in mustReach too, where a rare one is no cause for a word', async () => {
    const followed = rules.follows(queries, out);
    const mustReach = { idle: l => l.output.filter(page => !page.bussy) };
    await expectTold(pages, followed, warns('Did you mean busy?'), { mustReach });
    await expectTold(pages, followed, NOTHING, { mustReach: { fine: l => l.output.filter(page => !page.error) } });
  });

  test('is not seen if a later case has it', () =>
    expectTold(
      forAllObservable({ query: fc.constant([[1], [1], [1], [1], [1], [1], [1], [2]]) }, ({ query }) =>
        query.pipe(rx.map(id => (id === 2 ? { form: 0 } : { from: 0 }))),
      ),
      rules.never(l => l.output.filter(each => each.form)),
      NOTHING,
    ));
});

describe('what the inputs never supply', () => {
  const showsErrors = always(l => l.services.api.failed.length === 0 || l.output.length > 0);
  const completes = always(l => !l.ended.input.query || l.ended.output !== undefined);

  test('is warned of if the formula waits for it, and not after the cure', async () => {
    await expectTold(pages, showsErrors, warns(/^constant-condition: No call of api failed.*\n.*errors: /));
    await expectTold(words, completes, warns(/^constant-condition: The input query never ended.*\n.*thenComplete/));
    const failing = fakeService(String, { errors: fc.constant('503') });
    const caught = ({ query, api }) => query.pipe(rx.mergeMap(id => api(id).pipe(rx.catchError(rx.of))));
    await expectTold(forAllObservable({ query, api: failing }, caught), showsErrors, NOTHING);
    await expectTold(
      forAllObservable({ query: streamGen.thenComplete(query) }, ({ query }) => query),
      completes,
      NOTHING,
    );
  });

  test('gets a remark if the formula checks something else, or forbids it', async () => {
    const said = remarks('No call of api failed, although the formula reads l.services.api.failed.');
    await expectTold(pages, and(showsErrors, rules.follows(queries, out)), said);
    const strict = calling(fakeService(id => (id < 0 ? failWith(400) : id)));
    await expectTold(
      strict,
      rules.never(l => l.services.api.failed),
      said,
    );
  });

  test('is left to vacuous in a premise, and says nothing of callers that never fail', async () => {
    const premise = implies(
      l => l.services.api.failed.length > 0,
      l => l.output.length > 0,
    );
    await expectTold(pages, always(premise), warns(/^vacuous/));
    const served = forAllObservable({ client: fakeClient(fc.nat()) }, ({ client }) => client(rx.of));
    await expectTold(
      served,
      rules.never(l => l.services.client.failed),
      NOTHING,
    );
  });
});

describe('a fake that is never called', () => {
  const notFromServer = rules.never(l => l.output.includes('server'));
  const using = subject => explore({ query, api }, subject);

  test('is no cause for a word if the rule says that it must not be', () => {
    const cached = using(({ query, api }) => query.pipe(rx.mergeMap(id => (id < 0 ? api(id) : rx.of('cache')))));
    return expectTold(
      cached,
      and(
        notFromServer,
        rules.never(l => l.services.api.started),
      ),
      { warnings: [] },
    );
  });

  test.each([
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    [({ query, api }) => query, notFromServer, 'Give it to the code under test'],
    [({ query, api }) => query.pipe(rx.map(api)), notFromServer, 'in place of map'],
    [({ query, api }) => query.pipe(rx.tap(api)), always(l => l.services.api.open < 2), 'subscribe to what it returns'],
  ])('is warned of otherwise %#', (subject, formula, cure) => expectTold(using(subject), formula, warns(cure)));
});

describe("a newcomer's green test that checks nothing is told so", () => {
  const socket = forAllObservable({ socket: fakeConnection(fc.nat()) }, ({ socket }) => socket(), { quietTicks: 50 });
  const cold = explore({ query, api }, ({ query, api }) => query.pipe(rx.tap(api)));
  const { never, settles, model, inOrder } = rules;

  test.each([
    ['the size of a list', pages, never(l => l.output.size > 1), warns('It has no size')],
    [
      'the length of named inputs',
      pages,
      never(l => l.input.length > 0),
      warns('l.input has no length. It has: query'),
    ],
    [
      'the data of a message',
      socket,
      never(l => l.services.socket.received.filter(each => each.data)),
      warns('has no data'),
    ],
    ['an object in includes', pages, never(l => l.output.includes({ id: 3, busy: false })), warns('containsRecord')],
    ['an async test', pages, always(l => l.output.every(async page => page.busy)), warns('Take out the async')],
    ['an ending as a word', pages, never(l => l.ended.output === 'error'), warns('Compare its kind')],
    ['an empty list of rules', pages, and(), warns('^first-tick-only')],
    [
      'two fields that are not there',
      pages,
      settles(
        l => l.latest.output?.text,
        l => l.latest.input.text,
      ),
      remarks('has no text'),
    ],
    [
      'a count of failures',
      pages,
      model(
        () => 0,
        (_, l) => l.services.api.failed.length < 3,
      ),
      remarks('No call of api failed'),
    ],
    [
      'a field of an observable',
      mapping(id => rx.of({ id })),
      never(l => l.output.some(page => page.id > 5)),
      warns('is an observable'),
    ],
    [
      'a field of a promise',
      mapping(async id => ({ id })),
      never(l => l.output.some(page => page.id > 5)),
      warns('is a promise'),
    ],
    ['an object as a number', pages, never(l => l.output.some(page => page > 5)), warns('it is NaN')],
    [
      'a test without a return',
      pages,
      never(l =>
        l.output.some(page => {
          // eslint-disable-next-line @typescript-eslint/no-unused-expressions
          page.id > 5;
        }),
      ),
      warns('Take out the braces'),
    ],
    ['a call in tap', cold, inOrder(queries, out), warns('No case called the fake api')],
  ])('%s', (_, scenario, formula, told) => expectTold(scenario, formula, told));

  test('and their right look-alikes are not', () => {
    const formula = always(
      l =>
        l.ended.output?.kind !== 'E' &&
        typeof l.ended.output === 'undefined' &&
        !l.ended.output === true &&
        (l.ended.output === undefined || l.ended.output.kind === 'C') &&
        l.output.every(async => async.length === 2) &&
        l.output.every(word => {
          return word;
        }) &&
        l.output.every(word => word.includes(['o', 'k'].join(''))),
    );
    return expectTold(words, formula, NOTHING);
  });
});

test('no-output blames an input without a subscriber', async () => {
  const scenario = explore({ query, click: query }, ({ query }) => query.pipe(rx.sample(rx.NEVER)));
  const { warnings } = await scenario.check(rules.never(out), FEW);
  expect(warnings[0].message).toMatch(/^No case had any output. Nothing subscribed to click.\nMake that a part/);
});
