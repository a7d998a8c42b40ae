import * as fc from 'fast-check';
import { NEVER, Observable, debounceTime, interval, map, mergeWith, of, retry, share } from 'rxjs';
import { operatorLaws } from 'rxjs-ltl';
import { isLongRun, seedsUpTo } from '../support/long-run';
import { faulty } from './models';

const ALL = Object.keys(faulty);
/** These take seconds to catch, so only the long run has them. */
const SLOW = ['ticks on instead', 'waits for its own interval'];
const values = fc.nat(9);
const identity = () => map(value => value);
const only = law => ({ also: [law], skip: ALL.filter(other => other !== law) });
const failing = results => Object.keys(results).filter(law => !results[law].passed);
const rejection = promise =>
  promise.then(
    () => Promise.reject(new Error('It passed.')),
    error => error,
  );

describe.each(ALL)('%s', law => {
  const names = Object.keys(faulty[law]).filter(name => isLongRun || !SLOW.includes(name));
  test.each(names)('catches an operator that %s', async name => {
    const laws = operatorLaws(values, faulty[law][name], only(law));
    for (const seed of seedsUpTo(3)) expect(failing(await laws.check({ seed, endOnFailure: true }))).toEqual([law]);
  });

  test('has a report that names it, says how to skip it, and replays', async () => {
    const laws = operatorLaws(values, Object.values(faulty[law])[0], only(law));
    const { report, seed, path, counterexample, snippet } = (await laws.check({ seed: 5 }))[law];
    for (const part of [`law ${law}`, 'usual cause', `['${law}']`, `seed: 5, path: "${path}"`])
      expect(report.replace(/\s+/g, ' ')).toContain(part);
    expect(snippet).toBeUndefined();
    expect((await laws.check({ seed, path }))[law].counterexample).toEqual(counterexample);
  });
});

describe('results', () => {
  test('there is one for each law that ran, all with one seed', async () => {
    fc.resetConfigureGlobal();
    const lawsOf = async options => {
      const results = await operatorLaws(values, identity, options).check({ numRuns: 3 });
      expect(new Set(Object.values(results).map(({ seed }) => seed)).size).toBe(1);
      expect(Object.values(results).map(({ counts }) => counts.true)).toEqual(Object.keys(results).map(() => 3));
      return Object.keys(results);
    };
    expect(await lawsOf()).toEqual(['independent', 'synchronous', 'errors', 'releases']);
    expect(await lawsOf({ skip: ['errors', 'reentrant'], also: ['completes', 'reentrant'] })).toEqual([
      'independent',
      'synchronous',
      'releases',
      'completes',
    ]);
  });

  test('an exception that follows an error is blamed on errors alone, and goes with it', async () => {
    const create = faulty.errors['tears its groups down twice'];
    const laws = operatorLaws(values, create);
    expect(failing(await laws.check({ numRuns: 30 }))).toEqual(['errors']);
    expect((await rejection(laws.assert({ numRuns: 30 }))).cause.name).toBe('ObjectUnsubscribedError');
    await operatorLaws(values, create, { skip: ['errors'] }).assert({ numRuns: 30 });
  });

  test('assert reports every broken law with both timelines, and points at its call', async () => {
    const create = () => source => source.pipe(retry(), share());
    const { message, stack } = await rejection(operatorLaws(values, create).assert({ numRuns: 50 }));
    for (const part of ['law independent', 'law errors', 'first', 'secondAlone']) expect(message).toContain(part);
    expect(stack.slice(stack.indexOf(message) + message.length).split('\n')[1]).toContain('laws.test.ts');
  });

  test('a report explains only the actions of its case, and reads as any other', async () => {
    const reportOn = async (law, create, options) =>
      (await operatorLaws(values, create, only(law)).check({ seed: 1, ...options }))[law].report;
    const shared = await reportOn('independent', () => share(), { verbose: true });
    expect(shared).toContain('\nTried:\n  failed: { source:');
    expect(shared).not.toMatch(/pipe another source" gives|ended was|explore chose/);
    const late = () => source =>
      new Observable(subscriber =>
        source.subscribe(value => {
          const open = !subscriber.closed;
          subscriber.next(value);
          if (open && subscriber.closed) setTimeout(() => undefined, 5);
        }),
      );
    expect(await reportOn('releases', late)).toContain('"unsubscribe in next" unsubscribes from inside');
  });

  test('a path replays its own law only', async () => {
    const laws = operatorLaws(values, () => share());
    const { seed, path } = (await laws.check({ numRuns: 50 })).independent;
    expect(Object.keys(await laws.check({ seed, path }))).toEqual(['independent']);
    await expect(laws.assert({ seed, path })).rejects.toThrow('law independent');
  });

  test('onFailure gets the finished result, and a kept case is tried first', async () => {
    const kept = [];
    const keep = {
      load: async () => kept,
      save: async (input, options) => `#${kept.push({ name: 'a', input, options })}`,
    };
    const onFailure = ({ path }) => `Seen ${path.split(':')[0]}`;
    const { report } = (await operatorLaws(values, () => share()).check({ keep, onFailure })).independent;
    expect(report).toContain('Kept as #1');
    expect(report).toContain('Seen independent');
    expect(failing(await operatorLaws(values, () => share()).check({ keep, numRuns: 1 }))).toEqual(['independent']);
    await operatorLaws(values, identity, { also: ALL }).assert({ keep, numRuns: 1 });
  });

  test('it learns the durations, and a period even where the law ends each case', async () => {
    const { releases } = await operatorLaws(values, () => debounceTime(7000), only('releases')).check({ numRuns: 5 });
    expect(releases.explored.durations).toEqual([7000]);
    const { errors } = await operatorLaws(values, () => mergeWith(interval(100)), only('errors')).check({ seed: 3 });
    expect(errors.explored.ranges.source.gaps.max).toBeLessThan(60_000);
  });
});

describe('warnings', () => {
  afterEach(() => jest.restoreAllMocks());

  test.each([
    ['ignores its source', () => () => NEVER],
    ['never rests', () => mergeWith(interval(50))],
  ])('an operator that %s gets none', (_, create) =>
    operatorLaws(values, create).assert({ numRuns: 20, warnings: 'fail', vacuous: 'fail' }),
  );

  test('one that escapes the clock does', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    const realTimeout = setTimeout;
    const create = () => map(value => (realTimeout(() => undefined, 1), value));
    const laws = operatorLaws(values, create, only('releases'));
    await laws.assert({ numRuns: 5 });
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('real-work'));
    await expect(laws.assert({ numRuns: 5, warnings: 'fail' })).rejects.toThrow('releases');
  });
});

describe('misuse', () => {
  test.each([
    [[[1], identity], 'the values'],
    [[values, of(1)], 'create must be a function'],
    [[values, identity, { skips: [] }], 'unknown option "skips"'],
    [[values, identity, { skip: 'errors' }], 'skip must be an array'],
    [[values, identity, { skip: ['error'] }], 'a law in skip must be one of "independent"'],
    [[values, identity, { also: [undefined] }], 'a law in also'],
    [[values, identity, { skip: ALL }], 'no law to check'],
  ])('%# is refused at once', (parameters, message) => expect(() => operatorLaws(...parameters)).toThrow(message));

  test.each([
    [map(value => value), {}, 'the result of create must be an operator'],
    [() => () => 1, {}, "the operator's result must be an observable"],
    [identity, { runs: 1 }, 'assert: unknown option "runs"'],
    [identity, { path: '3:1' }, 'path must be from a report'],
  ])('%# is refused by assert', (create, options, message) =>
    expect(operatorLaws(values, create).assert(options)).rejects.toThrow(message),
  );

  test('an exception from create is the cause of the failure', async () => {
    const mistake = new Error('no operator');
    const create = () => {
      throw mistake;
    };
    expect((await rejection(operatorLaws(values, create).assert())).cause).toBe(mistake);
  });
});
