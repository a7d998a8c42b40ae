import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  evaluate,
  eventually,
  explain,
  explore,
  failWith,
  fakeServer,
  fakeService,
  faultyClock,
  forAllObservable,
  rules,
  runObservable,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import { flat, messageOf } from '../support/messages';

const query = streamGen.events(fc.constantFrom('a', 'b'), { minEvents: 1, maxEvents: 3 });
const search = fakeService(text => ({ text }));
const pipeline = ({ query, search }) => query.pipe(rx.concatMap(search));
const searching = explore({ query, search }, pipeline);
const anything = always(() => true);
const [queries, outputs] = [l => l.input.query, l => l.output];
const FEW = { numRuns: 10 };

const told = async attempt => flat(await messageOf((async () => attempt())()));
const toldOfSubject = (inputs, subject) => told(() => explore(inputs, subject).assert(anything, FEW));
const toldOfFormula = formula => told(() => searching.assert(formula, FEW));

describe('a mistake names its cure', () => {
  test.each([
    [() => explore(input => input, query), 'The inputs come first'],
    [() => explore({ query: rx.of('a') }, pipeline), 'streamGen.events'],
    [() => explore(['a'], pipeline), 'runObservable'],
    [() => explore([query, search], pipeline), 'an array of generators. Name them'],
    [() => explore({ search: text => rx.of(text) }, pipeline), 'fakeService(request => response)'],
    [() => explore({ clock: faultyClock }, pipeline), 'call it'],
    [() => explore(query, rx.of(1)), 'input => input.pipe'],
    [() => explore(query, rx.identity, anything), '.assert(formula)'],
    [() => explore(query, rx.identity, { error: 'observe' }), 'Did you mean errors?'],
    [() => explore(query, rx.identity, { maxLatency: 5 }), 'Give it to the fake'],
    [() => searching.assert(anything, { numruns: 5 }), 'Did you mean numRuns?'],
    [() => searching.assert(anything, { maxGap: 5 }), 'Give it to streamGen.events'],
    [() => searching.assert(anything, { within: { ms: 5 } }), 'a rule that waits'],
    [() => searching.assert(anything, 1000), '{ numRuns: 1000 }'],
    [() => searching.assert([anything, anything]), 'and(...formulas)'],
    [() => streamGen.events(['a', 'b']), 'fc.constantFrom'],
    [() => streamGen.events(fc.string), 'call it'],
    [() => fakeService(String, { maxLatency: { ms: 100 } }), 'a plain number'],
    [() => searching.assert(), 'Pass a rule'],
    [() => searching.assert(rules.inOrder), 'rules.inOrder was not called'],
    [() => and(anything, rules.never), 'rules.never was not called'],
    [() => rules.eachAnswered(queries, outputs, { within: 70 }), 'within: { ms: 500 }'],
    [() => rules.eachAnswered(queries, outputs, { ms: 70 }), 'within: { ms: 500 }'],
    [() => rules.eachAnswered(queries, outputs, 70), '{ within: { ms: 70 } }'],
    [() => rules.eachAnswered(queries, outputs, { witin: { ms: 70 } }), 'Did you mean within?'],
    [() => rules.eachAnswered(queries, outputs, (a, b) => a === b), '{ match: … }'],
    [() => rules.never(outputs, queries), '{ after: … }'],
    [() => rules.inOrder(query, search), 'got a generator. Write a function of the letter'],
    [() => rules.atMost(outputs, 1, { ms: 1 }), 'It comes first'],
    [() => rules.atMost(1, outputs, 1000), '{ ms: 1000 }'],
    [() => rules.agree(outputs, outputs), "rules.agree('ours', 'theirs')"],
    [() => eventually(anything, { seconds: 5 }), 'Give milliseconds'],
    [() => fakeService(rx.of(1)), 'request => response'],
    [() => fakeService(String, { latency: 5 }), 'minLatency and maxLatency.'],
    [() => fakeService(String, { failureRate: 0.5 }), 'errors: fc.constant('],
    [() => runObservable({ query }, pipeline), 'Generators go to explore'],
  ])('in the arguments: %s', async (attempt, cure) => expect(await told(attempt)).toContain(cure));

  test.each([
    [search, () => rx.NEVER, 'A fake goes among named inputs'],
    [query, () => rx.debounceTime(3), 'input.pipe(operator)'],
    [query, input => input.subscribe(), 'got a subscription. Return the pipeline'],
    [query, ({ query }) => query.pipe(), 'write input => input.pipe'],
    [{ query, search }, query => query.pipe(), 'write ({ query, search }) =>'],
    [{ query }, rx.debounceTime(3), 'write ({ query }) =>'],
    [{ query }, () => query.pipe(), 'not the generators'],
    [{ query }, ({ query }) => query.pipe(rx.switchMap(search)), 'put it among the named inputs'],
    [{ query }, ({ query }) => query.pipe(rx.switchMap(text => search(text))), 'put it among the named inputs'],
    [{ query, search }, ({ search }) => search.get('a'), '{ get: search }'],
    [{ query }, ({ query }) => query.next('a'), 'not a Subject'],
    [{ query, search: fakeService(() => JSON.parse('{')) }, pipeline, 'failWith(error)'],
  ])('in the subject: %#', async (inputs, subject, cure) =>
    expect(await toldOfSubject(inputs, subject)).toContain(cure),
  );

  test.each([
    [rules.inOrder(l => l.input.typo, outputs), 'l.input has no typo. It has: query.'],
    [rules.never(l => l.input.qery), 'Did you mean l.input.query?'],
    [rules.inOrder(l => l.query, outputs), 'Did you mean l.input.query?'],
    [rules.inOrder(l => l.input.search, outputs), 'Did you mean l.services.search?'],
    [rules.inOrder(l => l.input, outputs), 'as in l => l.input.query.'],
    [rules.inOrder(l => l.services.search, outputs), 'as in l => l.services.search.started.'],
    [rules.inOrder(queries, l => l.output.text), 'l.output.map(value => value.text)'],
    [rules.inOrder(async l => l.output, outputs), 'cannot be async'],
    [rules.never(l => l.input.typo.length > 0), 'l.input has no typo'],
    [always(l => l.outputs.length < 9), 'Did you mean l.output?'],
    [always(l => l.output[0].text !== ''), 'in place of [0]'],
    [always(l => l.output), '.length > 0'],
    [always(l => (expect(l.output).toHaveLength(9), true)), 'passes(...)'],
  ])('in the formula: %#', async (formula, cure) => expect(await toldOfFormula(formula)).toContain(cure));

  test('but an error of another kind gets no such advice', async () => {
    const bug = await toldOfSubject(query, input => input.pipe(rx.map(text => text.trimm())));
    expect(bug).toMatch(/trimm is not a function"\) If that is expected/);
    const inRecord = await toldOfFormula(always(l => l.output.every(page => page.items.length > 0)));
    expect(inRecord).toMatch(/\(reading 'length'\)"\) Timeline/);
    expect(await told(() => fakeService(String, { colour: 1 }))).toMatch(/maxCalls\.$/);
  });
});

describe('match', () => {
  const PAIRING = ['eachAnswered', 'lastAnswered', 'onlyAnswers', 'inOrder', 'neverStale'];
  /** Why a rule fails on some events, of which those in an array are answers. */
  function why(rule, events, options) {
    const word = events.map(each => (Array.isArray(each) ? { asked: [], told: each } : { asked: [each], told: [] }));
    const verdict = evaluate(
      rules[rule](
        l => l.asked,
        l => l.told,
        options,
      ),
      word,
    );
    expect(verdict.value).toBe('false');
    return explain(verdict);
  }

  describe.each(PAIRING)('in the report of %s', rule => {
    test.each([
      ['a', { text: 'a' }],
      [1, '1'],
      ['a', ['a']],
      [{ id: 1 }, { id: 1, name: 'a' }],
      [{ type: 'load' }, { type: 'loaded' }],
      ['cat', 'results for cat'],
      ['', 'results for '],
    ])('is named when %j gets %j', (request, answer) =>
      expect(why(rule, [request, [answer]])).toContain('the option match'),
    );

    test.each([
      ['the values have one shape', [1, [2]]],
      ['the objects have', [{ id: 1 }, [{ id: 2 }]]],
      ['the texts are unrelated', ['', ['ghost']]],
      ['the answer is missing its value', [1, [undefined]]],
      ['another answer did equal its request', [1, [1], 2, ['error']]],
      ['the answer came first', [['loading'], 1]],
      ['it was given', [1, ['1']], { match: () => false }],
    ])('is not named when %s', (...[, events, options]) => expect(why(rule, events, options)).not.toContain('match'));

    test('is named in a shrunk case', async () =>
      expect(await toldOfFormula(rules[rule](queries, outputs))).toContain('the option match'));
  });
});

describe('a fake that returns an observable or a promise', () => {
  const answered = rules.eachAnswered(queries, outputs);

  test.each([
    [fakeService(text => rx.of(text)), 'respond returned an observable'],
    [fakeService(async text => text), 'respond returned a promise'],
    [fc.constant(scriptedService(text => rx.of(text), [])), 'respond returned an observable'],
    [
      fakeServer(
        () => 0,
        text => rx.of(text),
      ),
      'handle returned an observable',
    ],
  ])('gets a note in a failure, and none in a pass: %#', async (search, note) => {
    const scenario = explore({ query, search }, pipeline);
    const report = flat((await scenario.check(answered, FEW)).report);
    expect(report).toContain(`At search, ${note}`);
    expect(report.match(/should return the plain response/g)).toHaveLength(1);
    expect(report).not.toContain('option match');
    expect(await scenario.check(anything, { ...FEW, warnings: 'fail' })).toMatchObject({ passed: true, warnings: [] });
  });

  test('still emits it, and gets the note in a fixed run too', async () => {
    const response = rx.of('a');
    const run = await runObservable({ query: [['a']], search: scriptedService(() => response, []) }, pipeline);
    expect(run.emissions[0]).toBe(response);
    expect(await told(() => run.assert(answered))).toContain('respond returned an observable');
  });

  test('is told apart from a call that was never subscribed to', async () => {
    const scenario = explore({ query, search }, ({ query, search }) => query.pipe(rx.map(search)));
    expect(await told(() => scenario.assert(answered))).toContain('in place of map');
    expect(await toldOfFormula(answered)).not.toMatch(/in place of map|respond returned/);
  });
});

describe('no-output names the causes that fit', () => {
  const silent = always(l => l.output.length === 0);
  const none = rx.filter(() => false);
  const failing = fakeService(() => failWith('down'));
  async function warningOn(scenario, formula = silent) {
    const { warnings } = await scenario.check(formula, FEW);
    return warnings.find(({ code }) => code === 'no-output').message;
  }

  test.each([
    [query, none, /sent \d+ values?\.\nLook for a filter .*thenComplete/],
    [streamGen.thenComplete(query), none, /ended without a value\.\nLook for a filter/],
    [fc.constant([[]]), rx.identity, /inputs were empty/],
    [{ query, user: fc.constant([]) }, rx.combineLatest, /waits for user, which sent nothing/],
    [{ query, search }, inputs => pipeline(inputs).pipe(none), /gave \d+ answers?\.\nLook for what drops the answers/],
    [
      { query, search: failing },
      ({ query, search }) => query.pipe(rx.mergeMap(text => search(text).pipe(rx.catchError(() => rx.EMPTY)))),
      /gave 0 answers\.\nLook for a catchError/,
    ],
  ])('%#', async (inputs, subject, causes) => {
    const message = await warningOn(explore(inputs, given => subject(given)));
    expect(message).toMatch(causes);
    expect(message).not.toContain('Build the pipeline');
  });

  test('a pipeline that was built elsewhere', async () =>
    expect(await warningOn(explore(query, () => rx.NEVER))).toContain('Build the pipeline inside the subject'));

  test('a case that ends too soon', async () => {
    const late = fc.constant([[1], [], [2]]);
    expect(await warningOn(forAllObservable(late, rx.delay(50), { quietTicks: 5 }))).toContain('Raise quietTicks');
    expect(await warningOn(forAllObservable(late, rx.delay(50)), () => true)).toContain('decided before the inputs');
  });
});

describe("a rule's explanation", () => {
  const both = l => [...l.input.saves, ...l.input.deletes];

  test('names the stream of a record if its selector joins several', async () => {
    const run = await runObservable({ deletes: [[1], [2]], saves: [[1], []] }, ({ deletes }) => deletes);
    expect(explain(run.check(rules.eachAnswered(both, outputs)))).toContain('1 (input.saves, 0 ms) was never answered');
    expect(explain(run.check(rules.atMost(2, both, { ms: 5 })))).toMatch(
      /from 1 \(input\.\w+, 0 ms\) to 2 \(input\.deletes/,
    );
  });

  test('shows where long values differ', async () => {
    const page = (id, total) => ({ head: 'x'.repeat(300), id, body: 'y'.repeat(300), total, tail: 'z'.repeat(300) });
    const run = await runObservable([[1]], input => ({
      ours: input.pipe(rx.mergeMap(() => [page(1, 10), page(1, 11)])),
      theirs: input.pipe(rx.mergeMap(() => [page(2, 10), page(2, 11)])),
    }));
    const lines = explain(run.check(rules.agree('ours', 'theirs'))).split('\n');
    expect(
      lines.slice(-4).map(line => /([-+]) \{ head: "x+….*id: (\d).*total: (\d+)/.exec(line)?.slice(1).join(' ')),
    ).toEqual(['- 2 10', '- 2 11', '+ 1 10', '+ 1 11']);
    expect(Math.max(...lines.map(line => line.length))).toBeLessThan(130);
    const settles = rules.settles(
      l => l.latest.output.ours,
      l => l.latest.output.theirs,
    );
    expect(explain(run.check(settles))).toMatch(/id: 1,.* and not .*id: 2,/);
  });
});

describe('a state in follows', () => {
  const failing = streamGen.thenError(query, fc.constant(new Error('offline')));
  const toldOf = (subject, ...operands) =>
    told(() => explore(failing, subject, { errors: 'observe' }).assert(rules.follows(...operands), FEW));
  const [inputFailed, outputFailed] = [l => l.ended.input?.kind === 'E', l => l.ended.output?.kind === 'E'];

  test.each([[{}], [{ within: { ms: 5 } }]])('is named when it outlasts its response, with %j', async options => {
    expect(await toldOf(rx.map(String), inputFailed, outputFailed, options)).toContain('l.ended keeps its value');
  });

  test('is named when it is the response, and holds already', async () => {
    const isA = l => l.latest.output === 'a';
    const report = await told(() =>
      explore(query, input =>
        input.pipe(
          rx.map(() => 'a'),
          rx.distinctUntilChanged(),
        ),
      ).assert(
        rules.follows(l => l.input, isA, { within: { ms: 0 } }),
        { seed: 1 },
      ),
    );
    expect(report).toContain('l.latest keeps its value');
  });

  test('is not blamed when no response came, nor is a trigger that is an event', async () => {
    const swallowed = await toldOf(
      rx.catchError(() => rx.NEVER),
      inputFailed,
      outputFailed,
    );
    const lastBeat = await toldOf(
      rx.take(2),
      l => l.input,
      l => l.input,
    );
    for (const report of [swallowed, lastBeat]) {
      expect(report).toContain('was never followed');
      expect(report).not.toContain('keeps its value');
    }
  });
});

test("releasedAfter says that the test's own subscriptions count, if a subscriber is what is left", async () => {
  const toldOf = subject =>
    told(() =>
      explore(query, subject).assert(
        rules.releasedAfter(l => l.input),
        FEW,
      ),
    );
  expect(await toldOf(input => (input.subscribe(), rx.of(1)))).toContain('take(1)');
  expect(await toldOf(() => rx.timer(1e6))).toMatch(/^(?!.*take\(1\)).*1 timer was pending/);
});

test('a value that is not there yet, and a condition in the place of values, name their cures', async () => {
  expect(await toldOfFormula(rules.never(l => l.latest.output?.busy))).toContain('undefined until the first one comes');
  expect(await toldOfFormula(rules.eachAnswered(queries, outputs, { unless: () => true }))).toContain(
    'pick the values',
  );
});

test('the note on what explore chose has no gap that shrinking has closed', async () => {
  const stores = streamGen.events(fc.constant(true), { initial: fc.nat(), minEvents: 1 });
  // The gap can close only once the starting value has shrunk.
  const subject = input =>
    input.pipe(
      rx.timeInterval(),
      rx.pairwise(),
      rx.filter(([a, b]) => a.value === 0 || (a.value !== true && b.interval > 0)),
    );
  for (let seed = 1; seed <= 5; seed++) {
    const { counterexample, report } = await explore(stores, subject).check(
      rules.never(l => l.output),
      { seed },
    );
    expect([counterexample.length, report.includes('a gap of')]).toEqual([1, false]);
  }
});
