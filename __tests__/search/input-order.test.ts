import { readFileSync, readdirSync } from 'node:fs';
import * as fc from 'fast-check';
import { EMPTY, Observable } from 'rxjs';
import { always, explore, fakeClient, forAllObservable, marbleSvg, rules, streamGen } from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { withSteps } from '../../src/drafts/edits';
import { seededRandom } from '../../src/random/seeded-random';
import { OBSERVABLES } from '../../src/run/modes/observables';
import { chosenOrder } from '../../src/run/order/resolve-order';
import { CaseFactory } from '../../src/search/case-factory';
import { inputArbitrary } from '../../src/search/input-arbitrary';
import { useFolder } from '../support/folder';
import { casesUpTo, seedsUpTo } from '../support/long-run';
import { paste } from '../support/paste';

const ANY = { inputOrder: 'any' };
const inFolder = useFolder();
const clicks = () => streamGen.events(fc.constant('click'), { maxEvents: 12 });
const formula = rules.never(l => l.output);
const quietly = { allow: ['no-output'] };

/** Emits when the log of a tick matches. That has each event's input, `$` for an ending, and a dot for each of the three microtasks after an `a`. */
const emittingOn =
  pattern =>
  (inputs, { scheduler }) =>
    new Observable(output => {
      const logs = new Map();
      const note = mark => {
        const log = (logs.get(scheduler.frame) ?? '') + mark;
        logs.set(scheduler.frame, log);
        if (pattern.test(log)) output.next('hit');
      };
      const react = async name => {
        note(name);
        for (let count = 0; name === 'a' && count < 3; count++) note(await '.');
      };
      for (const [name, input] of Object.entries(inputs)) {
        if (typeof input === 'function') output.add(input(() => (note(name), EMPTY)).subscribe());
        else output.add(input.subscribe({ next: () => void react(name), complete: () => note('$') }));
      }
    });

const twoStreams = () => ({ a: clicks(), b: clicks() });
const orderIn = ({ snippet }) => /inputOrder: \{\s*\d+: (\[.*\])/.exec(snippet)?.[1];

describe.each([
  ['another order', twoStreams, /ba/, '["b", "a"]', /b came before a/],
  ['two microtasks', twoStreams, /^b*a\.\.b/, '["a", { microtasks: 2 }, "b"]', /b came 2 microtasks after a/],
  ['one stream', () => ({ a: clicks() }), /a\.a/, '["a", { microtasks: 1 }, "a"]', /after its previous event/],
  ['an ending', () => ({ a: clicks(), b: streamGen.thenComplete(clicks()) }), /\$a/, '["b", "a"]', /b came before a/],
  ['a caller', () => ({ a: clicks(), c: fakeClient(fc.nat()) }), /ca/, '["c", "a"]', /c came before a/],
])('a fault that needs %s', (_name, inputs, pattern, order, note) => {
  const subject = emittingOn(pattern);

  test.each(seedsUpTo(20))('is found, shrunk, replayed and printed, on seed %i', async seed => {
    const scenario = explore(inputs(), subject, ANY);
    const result = await scenario.check(formula, { seed, numRuns: 1000 });
    expect(orderIn(result)).toBe(order);
    expect(result.report.replace(/\s+/g, ' ')).toMatch(note);
    expect(result.report).not.toMatch(/came out differently/);
    expect((await scenario.check(formula, { seed, numRuns: 1000, path: result.path })).snippet).toBe(result.snippet);
    const timelineOf = report => /Timeline:\n(.+\n?)+/.exec(report)[0].trim();
    const error = await paste(result.snippet, { subject, formula }).catch(thrown => thrown);
    expect(timelineOf(error.message)).toBe(timelineOf(result.report));
  });

  test('cannot happen without the option', async () => {
    const result = await explore(inputs(), subject).check(formula, { seed: 1, numRuns: casesUpTo(100, 5), ...quietly });
    expect(result).toMatchObject({ passed: true, warnings: [] });
  });
});

test('the timeline and the picture show what lay between two events', async () => {
  const result = await forAllObservable(twoStreams(), emittingOn(/^b*a\.\.b/), ANY).check(formula, {
    seed: 1,
    numRuns: 1000,
  });
  expect(result.report).toMatch(/input\.a +"click".*\n +input\.b +\(2 microtasks later\)\n +input\.b +"click"/);
  expect(result.report.replace(/\s+/g, ' ')).toContain("If that cannot happen, set inputOrder: 'declared'.");
  expect(marbleSvg(result)).toContain('2 microtasks later');
});

test('a failure that needs no order is reported without one', async () => {
  const result = await explore(twoStreams(), emittingOn(/b.*b.*b/), ANY).check(formula, { seed: 1, numRuns: 1000 });
  expect(result.passed).toBe(false);
  expect(result.report).not.toMatch(/inputOrder|microtask|new task/);
});

test('each stream keeps its own order and ends last, and no event is lost', async () => {
  const numbered = () => streamGen.thenComplete(streamGen.numbered(clicks()));
  const subject = ({ a, b }) => ({ a, b });
  const result = await explore({ a: numbered(), b: numbered() }, subject, ANY).check(
    always(l => ['a', 'b'].every(name => JSON.stringify(l.input[name]) === JSON.stringify(l.output[name]))),
    { seed: 1, numRuns: casesUpTo(300, 30) },
  );
  expect(result.passed).toBe(true);
});

test("events are moved to shared ticks within their generators' bounds", async () => {
  const spaced = (minGap, maxGap) => streamGen.events(fc.nat(), { minGap, maxGap, maxEvents: 6 });
  const inputs = { a: spaced(700, 9000), b: spaced(3000, 5000), c: spaced(2, 9) };
  const options = { seed: 1, numRuns: casesUpTo(300, 30) };
  const { explored } = await explore(inputs, ({ a }) => a, ANY).check(
    always(() => true),
    options,
  );
  for (const [name, least, most] of [
    ['a', 700, 9000],
    ['b', 3000, 5000],
    ['c', 2, 9],
  ]) {
    expect(explored.ranges[name].gaps.min).toBeGreaterThanOrEqual(least);
    expect(explored.ranges[name].gaps.max).toBeLessThanOrEqual(most);
  }
  const found = await forAllObservable(inputs, emittingOn(/ba/), ANY).check(formula, options);
  expect(orderIn(found)).toBe('["b", "a"]');
});

test('a kept case has its order for as long as the test has the option', async () => {
  const keep = keepIn(inFolder());
  const subject = emittingOn(/b\.*a\.b/);
  await explore(twoStreams(), subject, ANY).check(formula, { seed: 1, numRuns: 1000, keep });
  const { options } = JSON.parse(readFileSync(inFolder(readdirSync(inFolder())[0]), 'utf8'));
  expect(Object.values(options.inputOrder)).toEqual([['b', 'a', { microtasks: 1 }, 'b']]);
  const again = given => explore(twoStreams(), subject, given).check(formula, { numRuns: 1, keep, ...quietly });
  expect((await again(ANY)).report).toMatch(/failed on the kept case[^]*b came before a/);
  expect((await again({ inputOrder: 'declared' })).passed).toBe(true);
  expect((await again({})).passed).toBe(true);
});

const fixedInputs = () => ({ a: fc.constant([['click']]), b: fc.constant([['click']]) });

test('ignoreEqualValues does not take two orders of one input for equal', async () => {
  const scenario = forAllObservable(fixedInputs(), emittingOn(/^b*a\.\.b/), ANY);
  const result = await scenario.check(formula, { seed: 1, ignoreEqualValues: true });
  expect(orderIn(result)).toBe('["a", { microtasks: 2 }, "b"]');
});

test('an example is tried in other orders', async () => {
  const none = () => streamGen.events(fc.nat(), { maxEvents: 0 });
  const examples = [[{ a: [[1]], b: [[2]] }]];
  const scenario = explore({ a: none(), b: none() }, emittingOn(/a\.+b/), ANY);
  expect(orderIn(await scenario.check(formula, { numRuns: 1, examples }))).toBe('["a", { microtasks: 1 }, "b"]');
});

test('property() finds an order, and says which', async () => {
  const details = await fc.check(explore(twoStreams(), emittingOn(/^b*a\.\.b/), ANY).property(formula), {
    seed: 1,
    numRuns: 1000,
  });
  expect(details.errorInstance.message).toMatch(/b came 2 microtasks after a/);
});

test('a case that is made from the drafts of another keeps the choices of the events that are left', () => {
  const six = () => streamGen.numbered(streamGen.events(fc.constant('click'), { minEvents: 6, maxEvents: 6 }));
  const inputs = inputArbitrary('test', { a: six(), b: six() });
  const { cases } = new CaseFactory({ owner: 'test', mode: OBSERVABLES, inputs, options: ANY, explores: false });
  const withoutThird = list => list.filter((_, index) => index !== 2);
  for (const seed of seedsUpTo(20, 5)) {
    const { origin, order } = cases.generate(seededRandom(seed), undefined).value;
    const { drafts } = origin.recording;
    const redrawn = cases.redrawn(origin, withSteps(drafts, 1, withoutThird(drafts[1].steps)), {});
    expect(redrawn.order.get('a')).toEqual(order.get('a'));
    expect(redrawn.order.get('b').events).toEqual(withoutThird(order.get('b').events));
  }
});

test('choices give the order of a model that takes the next event one at a time', () => {
  const choice = fc.record({ rank: fc.nat(3), separation: fc.constantFrom(0, 0, 2, 'task') });
  const stream = fc.array(fc.tuple(fc.nat(2), choice), { maxLength: 6 }).map(all => all.sort(([a], [b]) => a - b));
  const property = fc.property(fc.record({ a: stream, b: stream, c: stream }, { noNullPrototype: true }), streams => {
    const expected = {};
    for (const tick of [0, 1, 2]) {
      const queues = Object.entries(streams).map(([name, events]) =>
        events.filter(([at]) => at === tick).map(([, chosen]) => ({ name, ...chosen })),
      );
      const declared = queues.flat().map(({ name }) => name);
      const entries = [];
      for (let waiting; (waiting = queues.filter(queue => queue.length > 0)).length > 0;) {
        const { name, separation } = waiting
          .reduce((best, each) => (each[0].rank < best[0].rank ? each : best))
          .shift();
        if (entries.length > 0 && separation !== 0)
          entries.push(separation === 'task' ? { newTask: true } : { microtasks: separation });
        entries.push(name);
      }
      if (String(entries) !== String(declared)) expected[tick] = entries;
    }
    const mapOf = project => new Map(Object.entries(streams).map(([name, events]) => [name, project(events)]));
    const choices = mapOf(events => ({ events: events.map(([, chosen]) => chosen) }));
    const sources = mapOf(events => ({ eventTicks: events.map(([tick]) => tick) }));
    expect(chosenOrder(choices, sources) ?? {}).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: casesUpTo(2000, 200) });
});
