import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  bind,
  containsRecord,
  eventually,
  everyRecord,
  explore,
  fakeService,
  forAllObservable,
  implies,
  named,
  not,
  passes,
  runObservable,
  sameRecords,
  streamGen,
  until,
} from 'rxjs-ltl';
import 'rxjs-ltl/jest';
import { WARNING_CODES } from '../../src/warnings/warning';
import { pages } from '../support/pages';

const digits = streamGen.events(fc.nat(9));
const emits = l => l.output.length > 0;
const even = always(l => l.output.every(n => n % 2 === 0));
const anything = always(() => true);
const answered = always(
  everyRecord(
    l => l.input,
    () => eventually(emits, { ms: 500 }),
  ),
);
let bindings = 0;
const dead = rx.ignoreElements();
const after = wait => source =>
  rx.merge(
    source.pipe(rx.map(() => 0)),
    source.pipe(
      rx.take(1),
      rx.mergeMap(wait),
      rx.map(() => 1),
    ),
  );
const reading = read => rx.tap(() => read());
const [capturedTimeout, sleep] = [setTimeout, promisify(setTimeout)];
const warningsOf = async (subject, formula, options?, inputs = digits) =>
  (await forAllObservable(inputs, subject, options).check(formula)).warnings;
const codesOf = async (...given) => (await warningsOf(...given)).map(({ code }) => code);

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation()));
afterEach(() => warn.mockRestore());

test.each([
  ['only empty cases are true', dead, answered, ['mostly-inconclusive', 'no-output'], { quietTicks: 100 }],
  ['most cases are too short', rx.identity, always(() => true, 30), ['mostly-inconclusive'], { quietTicks: 0 }],
  ['the subject ignores its input', () => rx.NEVER, even, ['no-output', 'unsubscribed-input']],
  ['a timer is out of reach', rx.debounceTime(300), anything, ['timer-not-reached']],
  [
    'a premise lacks its always',
    rx.identity,
    implies(l => l.input.length > 0, eventually(emits, { ms: 5 })),
    ['first-tick-only'],
  ],
  [
    'a quantifier does',
    rx.identity,
    and(
      anything,
      everyRecord(
        l => l.input,
        () => true,
      ),
    ),
    ['first-tick-only'],
  ],
  ['one that a binder builds does', rx.identity, bind(() => implies(emits, anything)), ['first-tick-only']],
  [
    'a formula is built in every()',
    rx.identity,
    always(bind(l => l.input.every(() => eventually(emits)))),
    ['unused-formula'],
  ],
  [
    'one is dropped by &&',
    rx.identity,
    always(
      everyRecord(
        l => l.input,
        () => eventually(() => false) && always(() => true),
      ),
    ),
    ['unused-formula'],
  ],
  [
    'one of two like premises is mistyped',
    rx.identity,
    always(
      everyRecord(
        l => l.input,
        () =>
          and(
            ...[1, 11].map(n =>
              implies(
                containsRecord(l => l.input, n),
                emits,
              ),
            ),
          ),
      ),
    ),
    ['vacuous'],
  ],
  [
    'a timer is left behind',
    source => (source.pipe(rx.switchMap(() => rx.interval(5))).subscribe(), source),
    until(
      () => true,
      l => emits(l) || l.timers === 0,
    ),
    ['leaked-timer'],
  ],
  ['the subject never rests', source => rx.merge(source, rx.interval(1)), anything, ['cut-short']],
  ['a delay overflows', rx.timeout({ each: Infinity }), anything, ['long-delay']],
  ['Date.now is real', reading(() => Date.now()), anything, ['real-clock']],
  ['new Date() is', reading(() => new Date()), anything, ['real-clock']],
  ['performance.now is', reading(() => performance.now()), anything, ['real-clock']],
  ['AbortSignal.timeout is', reading(() => AbortSignal.timeout(1)), anything, ['real-timer']],
  [
    'a timer was captured',
    after(() => new Promise(resolve => capturedTimeout(resolve, 1))),
    anything,
    ['real-work'],
    { virtualGlobals: true },
  ],
  ['one was promisified', after(() => sleep(1)), anything, ['real-work'], { virtualGlobals: true }],
  ['a file is read without promises', after(() => readFile(__filename)), anything, ['real-work'], { promises: false }],
])('a pass is in doubt when %s', async (_, subject, formula, codes, options = {}) => {
  expect(await codesOf(subject, formula, options)).toEqual(codes);
  expect(await codesOf(subject, formula, { ...options, allow: codes })).toEqual([]);
});

test.each([
  [
    'a formula is needed only now and then',
    rx.identity,
    always(
      bind(l => {
        const soon = eventually(emits);
        return l.input.includes(3) ? soon : true;
      }),
    ),
  ],
  [
    'it is needed only at first',
    rx.identity,
    always(
      bind(() => {
        const soon = eventually(() => true);
        return ++bindings === 1 ? soon : true;
      }),
    ),
  ],
  [
    'an inner binder uses it',
    rx.identity,
    always(
      bind(() => {
        const soon = eventually(emits);
        return everyRecord(
          l => l.input,
          () => soon,
        );
      }),
    ),
  ],
  [
    'premises come one for each record',
    rx.identity,
    always(bind(l => and(...l.input.map(n => implies(() => n === 1, emits))))),
  ],
  ['a premise looks ahead', rx.identity, implies(eventually(emits), anything)],
  [
    'a wait that nobody can cancel is left',
    after(() => new Promise(resolve => setTimeout(resolve, 5))),
    until(
      () => true,
      l => emits(l) || l.input.length === 0,
    ),
    { virtualGlobals: true },
  ],
  ['work is synchronous', reading(() => [gzipSync('a'), new Date(0)]), anything],
])('but not when %s', async (_, subject, formula, options = {}) =>
  expect(await codesOf(subject, formula, options)).toEqual([]),
);

test('an effect without output is in doubt only if the formula looks for some', async () => {
  const inputs = { digits, save: fakeService(String) };
  const effect = ({ digits, save }) => digits.pipe(rx.concatMap(save), dead);
  expect(
    await codesOf(
      effect,
      always(l => l.services.save.open <= 1),
      {},
      inputs,
    ),
  ).toEqual([]);
  expect(await codesOf(effect, even, {}, inputs)).toEqual(['no-output']);
});

test("a warning names the user's own line", async () => {
  const found = [
    ...(await warningsOf(
      reading(() => new MessageChannel().port1.close()),
      always(implies(() => false, emits)),
    )),
    ...(await warningsOf(
      reading(() => Date.now()),
      always(
        everyRecord(
          l => l.input,
          () => implies(() => false, emits),
        ),
      ),
    )),
  ];
  expect(found.map(({ message }) => /\nat __tests__.warnings.warnings\.test\.ts:\d+$/.test(message))).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test('every way to assert prints a warning once, fails on request, and takes allow', async () => {
  const endless = source => rx.merge(source, rx.interval(1));
  const run = await runObservable([[1]], endless);
  const ways = [
    options => forAllObservable(digits, endless).assert(anything, { numRuns: 5, ...options }),
    options =>
      fc
        .assert(forAllObservable(digits, endless).property(anything, options), { numRuns: 5, endOnFailure: true })
        .catch(error => Promise.reject(error.cause)),
    async options => [1, 2].forEach(() => run.assert(anything, options)),
    async options => [1, 2].forEach(() => expect(run).toSatisfyFormula(anything, options)),
  ];
  for (const [index, way] of ways.entries()) {
    expect.setState({ currentTestName: `way ${index}` });
    await way({ allow: ['cut-short'], warnings: 'fail' });
    await expect(way({ warnings: 'fail' })).rejects.toThrow('[cut-short]');
    await way({});
    expect(warn.mock.calls.splice(0)).toEqual([[expect.stringContaining('[cut-short]')]]);
  }
  expect(run.warnings).toEqual([{ code: 'cut-short', message: expect.any(String) }]);
  await expect(
    runObservable(
      [[1]],
      reading(() => Date.now()),
      { warnings: 'fail' },
    ),
  ).rejects.toThrow('[real-clock]');
  await expect(forAllObservable(digits, endless).check(anything, { allow: ['cut'] })).rejects.toThrow(
    'one of vacuous, ',
  );
});

test('under explore an overflowing delay fails the case, unless it is allowed', async () => {
  const scenario = explore(digits, rx.delay(2 ** 31));
  expect((await scenario.check(anything)).report).toContain('a timer that overflows');
  expect((await scenario.check(anything, { allow: ['long-delay'] })).passed).toBe(true);
  expect((await explore(digits, rx.delay(2 ** 31 - 1)).check(anything)).passed).toBe(true);
});

test('any formula that a predicate builds is an error', async () => {
  for (const predicate of [
    l => l.input.every(n => containsRecord(m => m.output, n)),
    passes(() =>
      sameRecords(
        l => l.input,
        l => l.output,
      ),
    ),
  ])
    await expect(warningsOf(dead, always(predicate))).rejects.toThrow('builds a formula');
});

test('so is an argument that would be dropped', async () => {
  const run = await runObservable([[2]], rx.identity);
  for (const attempt of [
    () => named('a', emits, { ms: 10 }),
    () => everyRecord(l => l.input, emits, { ms: 10 }),
    () => implies(emits, emits, 10),
    () => not(emits, emits),
    () => always(emits, 5, even),
    () => run.assert(even, even),
    () => run.assert(even, emits),
    () => run.check(even, { ms: 1 }),
  ])
    expect(attempt).toThrow(/extra (timeout|formula)/);
  await expect(forAllObservable(digits, rx.identity).assert(anything, {}, even)).rejects.toThrow('extra formula');
  [[even, even].map(not).map(not).reduce(implies), even].forEach(run.assert);
});

test('the manual lists exactly the codes', () => {
  const { text } = pages.find(({ name }) => name === 'docs/warnings.md');
  expect([...text.matchAll(/^\| `([a-z-]+)` \| [A-Z]/gm)].map(([, code]) => code).sort()).toEqual(
    [...WARNING_CODES].sort(),
  );
});
