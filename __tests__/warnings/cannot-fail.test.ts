import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as ltl from 'rxjs-ltl';
import { casesUpTo, seedsUpTo } from '../support/long-run';

const { always, and, at, containsRecord, eventually, explore, implies, not, or, passes, sameRecords, soFar } = ltl;
const { batchGen, fakeClient, fakeServer, fakeService, failWith, forAllDStream, forAllObservable, streamGen } = ltl;
const { agree, atMost, computes, eachAnswered, eachCallerAnswered, endsUp, follows, inOrder, model } = ltl.rules;
const { never, only, onlyAnswers, releasedAfter, settles } = ltl.rules;

const query = streamGen.events(fc.nat(9), { minEvents: 3, maxEvents: 6 });
const api = fakeService(id => ({ id, kind: 'page', busy: false, items: [id], tags: [], user: null }));
const calling = api => forAllObservable({ query, api }, ({ query, api }) => query.pipe(rx.concatMap(api)));
const mapping = project => forAllObservable(query, rx.map(project));
const [pages, numbers, words] = [calling(api), mapping(n => n), mapping(n => `word ${n}`)];
const delayed = forAllObservable(query, rx.delay(5));
const batches = forAllDStream(batchGen.always(batchGen.ofN(2, fc.nat(9)), 4), input => input);
const split = forAllObservable(query, input => ({ good: input, copy: input, bad: rx.NEVER }));
const callers = forAllObservable({ client: fakeClient(fc.nat(), { minEvents: 3 }) }, ({ client }) => client(rx.of));
const stopping = forAllObservable({ query, stop: query }, ({ query, stop }) =>
  query.pipe(rx.takeUntil(stop), rx.startWith(0)),
);
const refusing = calling(
  fakeServer(
    () => 0,
    id => (id < 0 ? failWith(400) : id),
  ),
);
const cart = outputOf =>
  explore(streamGen.calls({ add: [] }, { minEvents: 3, maxEvents: 5 }), (calls, { drive, watch }) => {
    const cart = { items: 0, add: () => void cart.items++ };
    drive(cart, calls);
    return outputOf(cart, watch);
  });

let info;
beforeEach(() => (info = jest.spyOn(console, 'info').mockImplementation()));
afterEach(() => info.mockRestore());

/** What `assert` prints, on each seed. No warning may come, and nothing may fail. */
async function printed(scenario, formula, options = {}) {
  const all = [];
  for (const seed of seedsUpTo(20)) {
    info.mockClear();
    await scenario.assert(formula, { seed, numRuns: casesUpTo(100, 5), warnings: 'fail', ...options });
    all.push(info.mock.calls.join().replace(/\s+/g, ' '));
  }
  return all;
}
const LIMIT = 99;
const outputs = l => l.output;
const HELD = '[cannot-fail]';

// prettier-ignore
test.each([
  ['a negative length', numbers, never(l => l.output.length < 0)],
  ['a length from 0', numbers, always(l => l.output.length >= 0)],
  ['the same of a field', pages, always(l => l.output.every(page => page.items.length >= 0))],
  ['the same of a text', words, always(l => l.output.every(word => word.length >= 0))],
  ['the same of batches', batches, always(l => l.output.length > -1)],
  ['open calls from 0', pages, always(l => l.services.api.open >= 0)],
  ['the output answers itself', numbers, eachAnswered(l => l.output, l => l.output)],
  ['the same by one function', numbers, eachAnswered(outputs, outputs)],
  ['its own order', pages, inOrder(l => l.output.map(page => page.id), l => l.output.map(({ id }) => id))],
  ['the input answers itself', numbers, eachAnswered(l => l.input, l => l.input), 'reads nothing that your code does'],
  ['a value settles at itself', numbers, settles(l => l.latest.output, l => l.latest.output)],
  ['the same records', batches, always(sameRecords(l => l.output, l => l.output))],
  ['computed from itself', numbers, computes(l => l.output, l => l.output, all => all)],
  ['only inputs', numbers, never(l => l.input.filter(n => n < 0)), 'reads nothing that your code does'],
  ['the same with a limit', numbers, never(l => l.input.length < 9 && l.input.some(n => n > LIMIT)), 'reads nothing'],
  ['a misspelling beside a limit', words, never(l => l.output.some(word => word.lenght > LIMIT))],
  ['nothing at all', numbers, always(_ => true), 'only an error can fail it'],
  ['|| for &&', words, always(l => l.output.every(word => word !== 'a' || word !== 'b'))],
  ['the same with a large number', numbers, always(l => l.output.every(n => n >= 0 || n < 1000))],
  ['&& for ||', numbers, never(l => l.output.some(n => n < 0 && n > 9))],
  ['either way', numbers, always(or(l => l.output.length > 0, l => l.output.length === 0))],
  ['a premise implies itself', numbers, always(implies(l => l.output.length > 0, l => l.output.length > 0))],
  ['a field of a text', words, never(l => l.output.some(word => word.lenght > 20))],
  ['a field of a number', numbers, never(l => l.output.filter(job => job.id < 0))],
  ['a text as a number', words, never(l => l.output.some(word => word.length.size > 20))],
  ['another name for a field', pages, never(l => l.output.some(page => page.type === 'error')), 'has no type'],
  ['the same with a constant', pages, never(l => l.output.some(page => page.size > LIMIT)), 'has no size'],
  ['a kind of event', pages, never(l => l.events.some(event => event.kind === 'error')), "'record', 'ended'"],
  ['a kind of ending', numbers, never(l => l.ended.output?.kind === 'error')],
  ['a list as a condition', numbers, always(l => !!l.output), 'l.output is an array'],
  ['a filter as a condition', numbers, always(l => Boolean(l.output.filter(n => n >= 0)))],
  ['a tick without output', numbers, eventually(l => l.output.length === 0)],
  ['an end without output', numbers, endsUp(l => l.output.every(n => n > 100))],
  ['a list that is defined', numbers, always(passes(l => expect(l.output).toBeDefined()))],
  ['expect without a matcher', numbers, always(passes(l => void expect(l.output.length < 9)))],
  ['a model that only counts', numbers, model(() => ({ count: 0 }), (state, l) => void (state.count += l.output.length))],
  ['a fake that cannot fail', pages, never(l => l.services.api.failed), 'No call of api failed'],
  ['one part of several', numbers, and(eachAnswered(l => l.input, l => l.output), never(l => l.timers < 0)), 'l.timers < 0'],
  ['watch of a misspelt field', cart((cart, watch) => watch(() => cart.itmes)), never(l => l.output.includes(-1)), 'emitted undefined'],
  ['watch of a copy', cart(({ items }, watch) => watch(() => items)), never(l => l.output.some(n => n < 0)), 'inside that function'],
  ['settles on lists', numbers, settles(outputs, l => l.input), 'read l.latest'],
  ['a verdict inside forEach', numbers, model(() => ({}), (s, l) => { l.output.forEach(n => { if (n === s.last) { return false; } s.last = n; }); }), 'forEach ignores'],
  ['of for watch', cart(cart => rx.of(cart.items)), never(l => l.output.some(n => n > LIMIT)), 'in place of of('],
])('a test that checks nothing is told so by assert: %s', async (_, scenario, formula, text = HELD) => {
  for (const each of await printed(scenario, formula)) expect(each).toContain(text);
});

test('so is a watch of a copy whose busiest case has all its calls in the first tick', async () => {
  const scenario = cart(({ items }, watch) => watch(() => items));
  const examples = [[[Array(9).fill({ method: 'add', args: [] })]]];
  for (const each of await printed(
    scenario,
    never(l => l.output.some(n => n < 0)),
    { examples },
  ))
    expect(each).toContain('inside that function');
});

const isBad = word => word === 'bad';

// prettier-ignore
test.each([
  ['a word that never comes', words, never(l => l.output.includes('boom'))],
  ['the same among objects', pages, never(l => l.output.includes('boom'))],
  ['a word from outside', words, never(l => l.output.some(isBad))],
  ['a limit from outside', numbers, never(l => l.output.some(n => n > LIMIT))],
  ['the same on a count', batches, always(l => l.output.length <= LIMIT)],
  ['the same on open calls', pages, never(l => l.services.api.open > LIMIT)],
  ['a whole letter', words, never(l => JSON.stringify(l).includes('secret'))],
  ['a field that must be there', pages, never(l => l.output.some(page => !page.items))],
  ['a value that must be there', pages, always(l => l.output.every(Boolean))],
  ['parts of a text', words, never(l => l.output.some(word => word.split(',').length > 2))],
  ['a getter that throws', mapping(id => ({ id, get secret() { throw new Error('no'); } })), never(l => l.output.some(({ id }) => id < 0))],
  ['only that no error comes', numbers, always(() => true)],
  ['what callers receive', callers, never(l => l.services.client.received.filter(each => each.id < 0))],
  ['a record', pages, always(not(containsRecord(l => l.output, { id: -1 })))],
  ['a pattern', words, never(l => l.output.some(word => /^x\d+y$/.test(word)))],
  ['a prefix', words, always(l => l.output.every(word => word.startsWith('word')))],
  ['spaces', words, always(l => l.output.every(word => word === word.trim()))],
  ['a long text', words, always(l => l.output.every(word => word.length <= 80))],
  ['one number', numbers, never(l => l.output.some(n => n === 42))],
  ['a narrow range', numbers, never(l => l.output.some(n => n > 40 && n < 43))],
  ['a whole number', numbers, always(l => l.output.every(Number.isInteger))],
  ['a type', words, always(l => l.output.every(word => typeof word === 'string'))],
  ['no undefined', pages, never(l => l.output.some(page => page.id === undefined))],
  ['two fields', pages, never(l => l.output.filter(({ busy, items }) => busy && items.length > 3))],
  ['another kind of value', pages, never(l => l.output.some(page => page.kind === 'refusal' && page.code === 42))],
  ['an error field', pages, never(l => l.output.filter(page => page.error))],
  ['a field that must not come', pages, never(l => l.output.some(page => 'password' in page))],
  ['a list that is always empty', pages, never(l => l.output.some(page => page.tags.some(tag => tag.isSecret)))],
  ['a field that is always null', pages, never(l => l.output.some(page => page.user?.name === 'root'))],
  ['no repeats in a list', pages, always(l => l.output.every(({ items }) => new Set(items).size === items.length))],
  ['a date', mapping(n => new Date(n)), never(l => l.output.some(date => date.getTime() < 0))],
  ['an output that stays empty', split, never(l => l.output.bad.filter(each => each.code === 7))],
  ['two outputs', split, agree('good', 'copy')],
  ['a large batch', batches, always(l => l.output.length <= 200)],
  ['a huge batch', batches, always(at(l => l.output.length, size => size <= 5000))],
  ['a rate', numbers, atMost(50, l => l.output, { ms: 1000 })],
  ['a total', numbers, always(soFar(l => l.output, all => all.length <= 20))],
  ['no invention', numbers, onlyAnswers(l => l.input, l => l.output)],
  ['a deadline', delayed, follows(l => l.input, l => l.output, { within: { ms: 5000 } })],
  ['a span', delayed, only(l => l.output, { after: l => l.input, within: { ms: 5 } })],
  ['a stop', stopping, never(l => l.output, { after: l => l.input.stop })],
  ['a release', stopping, releasedAfter(l => l.input.stop)],
  ['open calls', pages, never(l => l.services.api.open > 1)],
  ['the same by their list', pages, always(l => l.services.api.openCalls.length <= 1)],
  ['no cancelling', pages, never(l => l.services.api.cancelled)],
  ['a request', pages, never(l => l.services.api.started.filter(call => call.request < 0))],
  ['no refusal', refusing, never(l => l.services.api.failed)],
  ['callers', callers, eachCallerAnswered(l => l.services.client)],
  ['two counts', pages, always(l => l.services.api.open <= l.subscribers.query)],
  ['a product', numbers, never(l => l.output.some(n => n > 60 * 60 * 24))],
  ['a time', delayed, always((l, time) => time < 90_000 || l.output.length === 0)],
  ['a place in a list', batches, always(l => l.output[20] === undefined)],
  ['subscribers', numbers, always(l => l.subscribers <= 1)],
  ['timers', delayed, always(l => l.timers <= 10)],
  ['no ending', numbers, never(l => l.ended.output?.kind === 'C')],
  ['a kind of event', pages, never(l => l.events.some(event => event.kind === 'cancelled'))],
  ['a model that throws', numbers, model(() => 0, (_, l) => { for (const n of l.output) if (n > 9) throw new Error('big'); })],
  ['expect', numbers, always(passes(l => expect(l.output).toEqual(l.input)))],
  ['a field that must be taken out', forAllObservable({ query, api }, ({ query, api }) => query.pipe(rx.concatMap(api), rx.map(({ id }) => ({ id })))), never(l => l.output.filter(page => page.user))],
  ['a false after forEach', numbers, model(() => ({ n: 0 }), (s, l) => { l.output.forEach(n => (s.n = n)); if (s.n > 9) { return false; } })],
  ['a demand that each case calls off', forAllObservable(fc.constant([[1], [2], [3], [0]]), rx.startWith(0)), follows(l => l.input.filter(n => n > 0), outputs, { within: { ms: 9 }, unless: l => l.input.includes(0) })],
  ['an echo of the only input', forAllObservable(fc.constant([[1]]), rx.identity), eachAnswered(l => l.input, outputs)],
  ['a field that changes', cart((cart, watch) => watch(() => cart.items)), never(l => l.output.some(n => n < 0))],
  ['one that must not', cart((cart, watch) => watch(() => cart.items < 0)), never(l => l.output.includes(true))],
])('a right test gets no word: %s', async (_, scenario, formula) => {
  expect(new Set(await printed(scenario, formula))).toEqual(new Set(['']));
});

test('a function that uses anything outside itself is never shown a made-up value', async () => {
  const seen = [];
  const keep = l => seen.push(...l.output);
  const keeping = [
    always(l => seen.push(...l.output) >= 0),
    always(at(keep, count => count >= 0)),
    always(
      sameRecords(
        l => l.output,
        l => (keep(l), l.output),
      ),
    ),
    always((l, _, list = seen) => list.push(...l.output) >= 0),
    never(l => l.output.length < 0, { before: l => keep(l) < 0 }),
  ];
  for (const formula of keeping)
    await printed(
      mapping(() => 'real'),
      formula,
    );
  expect(new Set(seen)).toEqual(new Set(['real']));
});

test("a function that could loop for ever is not shown one either, and the user's values are not changed", async () => {
  const countsDown = l => {
    for (let n of l.output) while (n !== 0) n--;
    return true;
  };
  expect((await printed(numbers, always(countsDown)))[0]).toBe('');
  const value = { id: 1, items: [1] };
  await printed(
    mapping(() => value),
    never(l => l.output.some(({ id, items }) => items.length < 0 && id > 0)),
  );
  expect(value).toEqual({ id: 1, items: [1] });
});

test('check has the remark in its report and prints nothing; allow leaves it out', async () => {
  const idle = never(l => l.output.length < 0);
  const { report, warnings } = await numbers.check(idle, { numRuns: 5 });
  expect([report, warnings, info.mock.calls]).toEqual([expect.stringContaining(HELD), [], []]);
  expect((await printed(numbers, idle))[0]).toContain("allow: ['cannot-fail']");
  expect((await printed(numbers, idle, { allow: ['cannot-fail'] }))[0]).toBe('');
});

describe('against a search of all small values', () => {
  const TESTS = [
    ...['p.id > 20', 'p.id < 30', 'p.id === 25', 'p.id < 0', 'p.busy', "p.kind === 'a'", "p.kind === 'b'"],
    ...['p.items.length > 2', 'p.items.length === 0', 'p.items.length < 0', 'p.items.includes(77)', 'p.at.x.y === 5'],
  ];
  const FIELDS = {
    id: [-1, 0, 21, 25, 30, undefined],
    busy: [true, false],
    kind: ['a', 'b', 'c'],
    items: [[], [1], [77], [1, 1, 1], [1, 1, 77]],
    at: [{ x: { y: 5 } }, { x: { y: 0 } }],
  };
  const ALL_VALUES = Object.entries(FIELDS).reduce(
    (values, [key, choices]) => values.flatMap(value => choices.map(choice => ({ ...value, [key]: choice }))),
    [{}],
  );
  const pageOf = id => ({ id, busy: false, kind: 'c', items: [id], at: { x: { y: 0 } } });
  const literal = fc
    .tuple(fc.constantFrom('', '', '!'), fc.constantFrom(...TESTS))
    .map(([sign, test]) => `${sign}(${test})`);
  const conditions = fc.array(literal, { minLength: 1, maxLength: 3 }).map(all => all.join(' && '));

  test('a condition gets the remark just if no value meets it', async () => {
    const wrong = [];
    const kinds = new Set();
    for (const [seed, condition] of fc.sample(conditions, { seed: 1, numRuns: casesUpTo(1000, 25) }).entries()) {
      const select = new Function(`return l => l.output.filter(p => ${condition})`)();
      const { passed, report } = await mapping(pageOf).check(never(select), { seed, numRuns: 3, endOnFailure: true });
      const cannotFail = select({ output: ALL_VALUES }).length === 0;
      if (passed) kinds.add(cannotFail);
      if (passed && report.includes(HELD) !== cannotFail) wrong.push([condition, cannotFail]);
    }
    expect([wrong, kinds.size]).toEqual([[], 2]);
  });
});
