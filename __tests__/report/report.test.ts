import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as ltl from 'rxjs-ltl';
import {
  always,
  eventually,
  everyRecord,
  fakeService,
  forAllDStream,
  forAllObservable,
  marbleSvg,
  named,
  prefixOf,
  runObservable,
  streamGen,
} from 'rxjs-ltl';
import { colourise, wantsColour } from '../../src/report/colour';
import { casesUpTo } from '../support/long-run';
import { paste } from '../support/paste';

const refute = (input, subject, formula, options?) =>
  forAllObservable(fc.constant(input), subject, options).check(formula, { seed: 1 });
const never = eventually(() => false);
const same = source => source;

test('a report follows the formula, aligns the lanes and marks the instants', async () => {
  const input = {
    query: prefixOf({ 0: ['a'], 100: ['b'] }, { ticks: 120, ending: { kind: 'C' } }),
    search: ltl.scriptedService(String, [{ latency: 150 }]),
  };
  const answered = always(
    everyRecord(
      l => l.input.query,
      query =>
        eventually(
          named('answered', l => l.output.includes(query)),
          { ms: 400 },
        ),
    ),
  );
  const { report } = await refute(input, ({ query, search }) => query.pipe(rx.exhaustMap(search)), answered);
  expect(report).toMatchSnapshot();
});

test('a report does not grow with the word, the batches or the values', async () => {
  const sizes = [];
  for (const size of [30, 300]) {
    const input = Array.from({ length: size }, (_, tick) =>
      Array.from({ length: size / 5 }, (_, n) => `${tick} ${n} ${'x'.repeat(size)}`),
    );
    const { report } = await forAllDStream(fc.constant(input), same).check(
      eventually(
        ltl.sameSet(
          l => l.output,
          () => [],
        ),
      ),
      { seed: 1 },
    );
    expect(Math.max(...report.split('\n').map(line => line.length))).toBeLessThanOrEqual(96);
    sizes.push(report.split('\n').length);
  }
  expect(Math.max(...sizes)).toBeLessThanOrEqual(40);
});

test('the record that a binder caught is shown however big its batch', async () => {
  const { report } = await refute(
    [Array.from({ length: 500 }, (_, n) => n)],
    rx.ignoreElements(),
    everyRecord(
      l => l.input,
      n => n !== 321,
    ),
  );
  expect(report).toMatch(/input +0\n +1\n +\+319 more\n +321\n +\+178 more/);
});

test('values that look alike stay distinct', async () => {
  expect((await refute([[0, -0, NaN, null, undefined, 1n, '0']], rx.ignoreElements(), never)).report).toContain(
    '0, -0, NaN, null, undefined, 1n, "0"',
  );
});

describe('a pasted snippet reproduces the failure', () => {
  const reproduces = async (result, names) => {
    const reason = result.report.split('\n\n')[1];
    await expect(paste(result.snippet, names)).rejects.toThrow(reason);
  };

  test('with services, endings, stores and options; and passes once the subject is fixed', async () => {
    const respondToSave = n => n;
    const inputs = {
      'the edits': streamGen.thenComplete(streamGen.events(fc.nat(), { initial: fc.nat(), minGap: 5 })),
      save: fakeService(respondToSave, { minLatency: 1, errors: fc.constant(new RangeError('503')) }),
    };
    const subjectWith =
      recover =>
      ({ 'the edits': edits, save }) =>
        edits.pipe(rx.mergeMap(n => save(n).pipe(recover)));
    const formula = always(
      everyRecord(
        l => l.input['the edits'],
        n => eventually(l => l.output.includes(n)),
      ),
    );
    const subject = subjectWith(rx.catchError(() => rx.EMPTY));
    const result = await forAllObservable(inputs, subject, { tickMs: 10 }).check(formula, { seed: 1 });
    await reproduces(result, { subject, formula, respondToSave });
    await paste(result.snippet, { subject: subjectWith(rx.retry()), formula, respondToSave });
  });

  test('for any data, hostile text included', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.array(
            fc.oneof(
              fc.anything({ withBigInt: true, withMap: true, withSet: true, withDate: true, maxDepth: 2 }),
              fc.constantFrom('`${x}`', '"); throw 1; //', '\u2028'),
            ),
          ),
        ),
        async input => {
          const { snippet } = await forAllDStream(fc.constant(input), same).check(never);
          let seen;
          await paste(snippet, {
            runDStream: async prefix => ((seen = prefix), { assert: () => undefined }),
            subject: same,
            formula: never,
          });
          expect(seen).toEqual(input);
        },
      ),
      { seed: 1, numRuns: casesUpTo(60, 20) },
    ));

  test('for a run of objects that are equal but not the same', async () => {
    const [subject, formula] = [rx.distinctUntilChanged(), always(l => l.output.length < 2)];
    await reproduces(await refute([Array.from({ length: 20 }, () => ({ n: 1 }))], subject, formula), {
      subject,
      formula,
    });
  });

  test('for a case that went on past the usual bounds', async () => {
    const [subject, formula] = [
      () => rx.interval(1).pipe(rx.ignoreElements()),
      eventually(l => l.output.length > 0, { ms: 900 }),
    ];
    await reproduces(await refute([['a']], subject, formula), { subject, formula });
  });
});

test('an input that cannot be code still gets its report', async () => {
  const result = await refute([[() => 1]], same, never);
  expect(result.snippet).toBeUndefined();
  expect(result.report).toContain('There is no snippet: [Function anonymous] cannot be written as code');
});

test('colour follows the usual conventions', async () => {
  const tty = { isTTY: true };
  expect([{ stdout: tty }, { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }].map(wantsColour)).toEqual([true, true]);
  expect(
    [
      {},
      { stdout: tty, env: { NO_COLOR: '1' } },
      { stdout: tty, env: { FORCE_COLOR: '0' } },
      { stdout: tty, env: { TERM: 'dumb' } },
    ].some(wantsColour),
  ).toBe(false);
  const scenario = forAllObservable(fc.constant([['a']]), same);
  const { report } = await scenario.check(never, { seed: 1 });
  const environment = jest.replaceProperty(process, 'env', { FORCE_COLOR: '1' });
  await expect(scenario.assert(never, { seed: 1 })).rejects.toMatchObject({ message: colourise(report) });
  environment.replaceValue({ FORCE_COLOR: '0' });
  await expect(scenario.assert(never, { seed: 1 })).rejects.toMatchObject({ message: report });
  environment.restore();
  expect(colourise(report)).toContain('\u001b[31m^ decided\u001b[39m');
});

test('marbleSvg draws a result or a run, and needs one', async () => {
  const run = await runObservable([['a']], same);
  expect(marbleSvg(run)).toContain('<title>Marble diagram</title>');
  expect(marbleSvg(run, never)).toBe(marbleSvg(await refute([['a']], same, never)));
  expect(marbleSvg(await refute([], () => rx.throwError(() => 'down'), never))).toContain(
    '<title>The output ended with an error at 0 ms.</title>',
  );
  expect(() => marbleSvg({ passed: true })).toThrow('a result with a counterexample');
});
