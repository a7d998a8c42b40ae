import * as fc from 'fast-check';
import {
  EMPTY,
  NEVER,
  type Observable,
  debounceTime,
  delay,
  filter,
  identity,
  interval,
  map,
  merge,
  mergeMap,
  of,
  shareReplay,
  switchMap,
  take,
  timer,
} from 'rxjs';
import { always, compare, fakeService, marbleSvg, scriptedService, streamGen } from 'rxjs-ltl';
import { paste } from '../../support/paste';

type Input = Observable<string>;

const query = streamGen.events(fc.constantFrom('a', 'b'), { maxEvents: 4 });
const waiting = ms => (input: Input) => input.pipe(debounceTime(ms));
const few = { seed: 1, numRuns: 5 };
const reportOf = async (...args: unknown[]) =>
  (await compare(...(args as Parameters<typeof compare>)).check(few)).report;
const unwrapped = (report: string) => report.replace(/\s+/g, ' ');

test('a report has the first difference, both timelines, a hint and a fixed test', async () => {
  const result = await compare(query, waiting(300), waiting(301)).check(few);
  expect(result.report.replace(/ \(shrunk.*\)/, '').replace(/Replay: .*\n\n/, '')).toBe(
    [
      'Comparison failed on case 1: the subjects differ at 300 ms.',
      '',
      'Why:',
      '  At 300 ms, on output, `before` emitted "a", but `after` did so only at 301 ms.',
      '',
      'Timeline:',
      '                  before  after',
      '    0 ms  input   "a"     "a"',
      '  300 ms  output  "a"     ·      < differs',
      '  301 ms  output  ·       "a"',
      '',
      'Notes:',
      "  If only the last values and the endings matter, { by: 'settled' } accepts this case.",
      '',
      'As a fixed test:',
      '  // Supply your own before and after.',
      '  await compare([["a"]], before, after).assert();',
    ].join('\n'),
  );
  expect(marbleSvg(result)).toContain('The subjects differ at 300 ms.');
  const again = await compare(query, waiting(300), waiting(301)).check({ seed: result.seed, path: result.path });
  expect(again.counterexample).toEqual(result.counterexample);
});

describe('hints', () => {
  const api = scriptedService((text: string) => text, []);
  const logging = ({ api }) => (api('log').subscribe(), of(1, 2, 3));
  const first = sharing => (input: Input) => input.pipe(sharing, take(1));

  test.each([
    ["['order-in-tick']", [], () => of(1, 2, 3), () => of(2, 1, 3)],
    ["['calls']", { api }, () => of(1, 2, 3), logging],
    ["['order-in-tick', 'calls']", { api }, () => of(2, 1, 3), logging],
    ["['subscribers']", [['a']], first(identity), first(shareReplay(1))],
  ])('ignore: %s', async (ignore, input, before, after) => {
    expect(unwrapped(await reportOf(input, before, after))).toContain(`{ ignore: ${ignore} } accepts this case`);
  });

  test('there is none if no option would help', async () => {
    expect(
      await reportOf(
        [],
        () => of(1),
        () => of(2),
      ),
    ).not.toMatch(/ignore|settled/);
  });
});

describe('a subject that differs from itself', () => {
  let next = 0;
  const numbered = (input: Input) => input.pipe(map(() => next++));
  const counted = (input: Input) => input.pipe(map((_, index) => index));

  test.each([
    ['before', numbered, counted, 'events'],
    ['after', counted, numbered, 'events'],
    ['after', counted, numbered, 'settled'],
  ])('is named: %s', async (name, before, after, by) => {
    const report = unwrapped(await reportOf(query, before, after, { by }));
    expect(report).toContain(`\`${name}\` differs from itself`);
    expect(report).toContain('state that outlives a run');
  });

  test('has its likely cause', async () => {
    const random = () => of(Math.random());
    expect(unwrapped(await reportOf([], random, random, { virtualGlobals: false }))).toContain(
      'leave out virtualGlobals',
    );
  });

  test('is not blamed for what is ignored', async () => {
    const api = scriptedService((n: number) => n, []);
    const calling =
      value =>
      ({ api }) =>
        api(next++).pipe(map(() => value));
    expect(await reportOf({ api }, calling(1), calling(2), { ignore: ['calls'] })).not.toMatch(/itself|differently/);
  });
});

test('an error that is no ending fails the case, even in both', async () => {
  const throwing = () => {
    throw new Error('no');
  };
  expect(await reportOf(query, identity, throwing)).toContain('the subject threw at 0 ms, in `after`');
  expect(await reportOf(query, throwing, identity)).toContain('in `before`');
  expect(unwrapped(await reportOf(query, throwing, throwing))).toContain('in both subjects');
});

test('outputs go by their names, in any order', async () => {
  await compare(
    [],
    () => ({ a: of(1), b: of(2) }),
    () => ({ b: of(2), a: of(1) }),
  ).assert();
  expect(
    unwrapped(
      await reportOf(
        [],
        () => ({ a: of(1), b: NEVER }),
        () => ({ a: of(1) }),
      ),
    ),
  ).toContain('`before` has the outputs { a, b }, but `after` has the outputs { a }');
});

test('the timeline of a long case has its start and the difference', async () => {
  const [before, after] = [300, 200].map(count => () => interval(10).pipe(filter(turn => turn < count)));
  const { report, snippet } = await compare([], before, after, { watchFor: { ms: 4000 } }).check();
  expect(report).toMatch(/ 10 ms {2}output {2}0 +0\n[^]*…\n[^]*2010 ms {2}output {2}200 +· +< differs/);
  expect(report.split('\n').length).toBeLessThan(50);
  await expect(paste(snippet, { before, after })).rejects.toThrow('differ at 2010 ms');
});

test('the fixed test has the random numbers of its case', async () => {
  const rare = (input: Input) => input.pipe(filter(() => Math.random() > 0.1));
  const { snippet } = await compare(query, identity, rare).check({ seed: 1 });
  await expect(paste(snippet, { before: identity, after: rare })).rejects.toThrow('the subjects differ');
});

test('a kept case is tried first', async () => {
  const kept = [];
  const keep = {
    load: async () => kept,
    save: async (input, options) => kept[kept.push({ name: 'one', input, options }) - 1].name,
  };
  await compare(query, waiting(300), waiting(301)).check({ ...few, keep });
  expect((await compare(query, waiting(300), waiting(301)).check({ ...few, keep })).report).toContain(
    'the kept case one',
  );
  expect((await compare(query, waiting(300), waiting(300)).check({ ...few, keep })).counts.true).toBe(6);
});

describe('a pass', () => {
  const api = fakeService((text: string) => text);
  const search = ({ query, api }) => query.pipe(delay(200), switchMap(api));

  test('says what it covered, and takes mustReach', async () => {
    const comparison = compare({ query, api }, search, search);
    const result = await comparison.check({ ...few, mustReach: { called: l => l.services.api.started } });
    expect(result).toMatchObject({ passed: true, warnings: [], explored: { durations: [200] } });
    expect(result.reached.called).toBeGreaterThan(0);
    expect(result.report).toContain('Comparison passed 5 cases');
    const missed = await comparison.check({ ...few, numRuns: 1, mustReach: { failed: l => l.services.api.failed } });
    expect(missed.report).toContain('no case reached "failed"');
  });

  const calling = ({ query, api }) =>
    query.pipe(
      mergeMap(api),
      filter(() => false),
    );
  const broken = ({ query, api }) => merge(query, timer(1)).pipe(map(() => api.get()));

  test.each([
    ['passes their filters', () => EMPTY, {}],
    ['Both failed with TypeError', broken, {}],
    ["by: 'settled' leaves out", calling, { by: 'settled' }],
    ["ignore: ['calls'] leaves out", calling, { ignore: ['calls'] }],
  ])('warns if neither subject did anything: %s', async (cure, subject, options) => {
    const { warnings } = await compare({ query, api }, subject, subject, options as object).check(few);
    expect(warnings[0]).toEqual({ code: 'no-output', message: expect.stringContaining(cure) });
  });

  test('does not warn of an effect that only calls', () =>
    compare({ query, api }, calling, calling).assert({ ...few, warnings: 'fail' }));
});

describe('misuse', () => {
  const loose = compare as (...args: unknown[]) => { assert(...args: unknown[]): Promise<void> };

  test.each([
    [[query, identity], 'the subject after must be a function'],
    [[query, identity, { by: 'settled' }], 'the subject after must be a function'],
    [[query, of(1), identity], 'the subject before must be a function'],
    [[identity, identity], 'The inputs come first'],
    [[{ query, fixed: [['a']] }, identity, identity], 'the input fixed must be a fast-check arbitrary'],
    [[[query], identity, identity], 'Name them'],
    [[query, identity, identity, identity], 'no rule or further subject'],
    [[query, identity, identity, { by: 'values' }], 'by must be one of "events", "settled"'],
    [[query, identity, identity, { ignore: 'calls' }], 'ignore must be an array'],
    [[query, identity, identity, { ignore: ['timers'] }], 'an entry of ignore must be one of'],
    [[query, identity, identity, { ignored: [] }], 'unknown option "ignored"'],
    [[query, identity, identity, { tickMs: 0 }], 'compare: tickMs'],
    [[query, identity, identity, { numRuns: 5 }], '.assert({ numRuns: … })'],
  ])('is an error at once: %#', (args, message) => {
    expect(() => loose(...args)).toThrow(message);
  });

  test.each([
    [query, always(() => true), 'The first subject is the rule'],
    [query, { by: 'settled' }, 'Pass it after the subjects'],
    [[['a']], { mustReach: {} }, 'on a fixed input cannot take mustReach'],
  ])('of assert rejects: %#', (input, options, message) =>
    expect(loose(input, identity, identity).assert(options)).rejects.toThrow(message),
  );

  test('a subject that returns no observable is named', () =>
    expect(loose(query, identity, () => 5).assert()).rejects.toThrow('must be an observable'));
});
