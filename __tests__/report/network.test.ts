import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  eventually,
  explore,
  forAllDStream,
  forAllObservable,
  marbleSvg,
  prefixOf,
  runObservable,
  soFar,
  streamGen,
} from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { sample, smallest, withShrinks } from '../support/generator-laws';
import { readTimeline, reportOf, timelineOf } from '../support/timelines';

const path = useFolder();
const never = eventually(() => false);
const BAD = { maxDelay: 4, duplicates: true, drops: true };
const three = fc.constant(prefixOf({ 0: ['a'], 2: ['b'], 4: ['c'] }));
const outputs = test => always(soFar(l => l.output, test));
const shown = ({ report }) => timelineOf(report).join('\n');
const entriesOf = async input => {
  const run = await runObservable(input, rx.ignoreElements());
  return readTimeline(reportOf(run, never)).entries.filter(({ lane }) => lane === 'input');
};

describe.each([
  ['explore', explore],
  ['forAllObservable', forAllObservable],
  ['forAllDStream', (input, subject) => forAllDStream(input, subject, { tickMs: 1 })],
])('under %s', (_, scenario) => {
  describe.each([
    ['a single input', stream => scenario(stream, rx.identity)],
    ['a named input', stream => scenario({ other: fc.constant([]), stream }, ({ stream }) => stream)],
  ])('%s', (_, scenarioOf) => {
    const check = (formula, options = {}, stream = streamGen.unreliable(three, BAD)) =>
      scenarioOf(stream).check(formula, { seed: 1, ...options });
    const hasA = eventually(l => l.output.includes('a'), 3);

    test('shows a drop, and no fault that shrinking removed', async () => {
      const result = await check(hasA, {}, streamGen.unreliable(three, { drops: true, duplicates: true }));
      expect(shown(result).match(/\S+ \(.*?\)/g)).toEqual(['"a" (dropped)']);
      expect(marbleSvg(result)).toContain('&#34;a&#34; (dropped)');
    });

    test('shows a duplicate', async () => {
      const result = await check(outputs(all => new Set(all).size === all.length));
      expect(shown(result).match(/\(.*?\)/g)).toEqual(['(duplicate)']);
    });

    test('shows a delay, around stamped', async () => {
      const stream = streamGen.unreliable(streamGen.stamped(three), { maxDelay: 4 });
      const result = await check(
        outputs(all => all.findIndex(({ time }) => time === 0) < 1),
        {},
        stream,
      );
      expect(shown(result).match(/{[^}]*} \(.*?\)/g)).toEqual(['{ time: 0, value: "a" } (delayed by 3 ms)']);
    });

    test('shows a record that was still on its way', async () => {
      const stream = streamGen.unreliable(three, { maxDelay: 4 });
      const result = await check(
        outputs(([first = 'a']) => first === 'a'),
        {},
        stream,
      );
      expect(shown(result)).toContain('"a" (delayed by 3 ms, has not arrived)');
    });

    test('shows the same for a kept case, and where fast-check sees the inputs', async () => {
      const formula = eventually(l => l.output.includes('a'), { ms: 9 });
      const stream = streamGen.thenComplete(streamGen.unreliable(three, BAD), { minGap: 9 });
      const found = await check(formula, { keep: keepIn(path()) }, stream);
      const kept = await check(formula, { keep: keepIn(path()) }, stream);
      expect(kept.report).toContain('the kept case');
      expect(shown(found)).toContain('"a" (dropped)');
      expect(shown(kept)).toBe(shown(found));
      expect(shown(await check(formula, { skipEqualValues: true }, stream))).toContain('"a" (dropped)');
    });
  });
});

describe('what the timeline says accounts for every record that was sent', () => {
  const ticks = [0, 0, 0, 1, 3, 3];
  const sent = fc.constant(prefixOf({ 0: [0, 1, 2], 1: [3], 3: [4, 5] }));
  const network = streamGen.unreliable(sent, BAD);

  test.each([
    ['alone', network, 0],
    ['with an ending', streamGen.thenComplete(network), 0],
    ['moved', streamGen.next(network, 3), 3],
    ['united', streamGen.union(fc.constant([[9], [], [9]]), network), 0],
    ['behind fc.oneof', streamGen.concat(fc.constant([[9]]), fc.oneof(network)), 1],
    [
      'from a store',
      streamGen.unreliable(
        sent.map(word => Object.assign([...word], { initial: 9 })),
        BAD,
      ),
      0,
    ],
  ])('%s', async (_, stream, start) => {
    for (const word of withShrinks(stream, 12).slice(0, 60)) {
      const entries = (await entriesOf(word)).filter(({ text }) => text !== 'complete');
      const arrived = entries.filter(({ text }) => !text.includes('dropped'));
      expect(arrived.map(({ text }) => parseInt(text))).toEqual([...('initial' in word ? [9] : []), ...word.flat()]);
      ticks.forEach((sentAt, id) => {
        const own = entries.filter(({ text }) => parseInt(text) === id);
        const claims = own.map(({ tick, text }) => [tick - Number(/by (\d+)/.exec(text)?.[1] ?? 0), /dupl/.test(text)]);
        const copies = Math.max(1, word.flat().filter(record => record === id).length);
        expect(claims).toEqual(Array.from({ length: copies }, (_, copy) => [start + sentAt, copy > 0]));
      });
      expect(entries.filter(({ text }) => text.startsWith('9 '))).toEqual([]);
    }
  });

  test('through two networks', async () => {
    for (const word of sample(streamGen.unreliable(streamGen.unreliable(sent, { maxDelay: 3 }), { maxDelay: 3 }), 20))
      for (const { tick, text } of await entriesOf(word))
        expect(tick - Number(/by (\d+)/.exec(text)?.[1] ?? 0)).toBe(ticks[parseInt(text)]);
  });

  test('with a dropped one in its place among the others', async () => {
    const word = smallest(streamGen.unreliable(sent, { drops: true }), word => word.flat().join('') === '0245');
    expect((await entriesOf(word)).map(({ text }) => text).join()).toBe('0,1 (dropped),2,3 (dropped),4,5');
  });
});

test.each(['numbered', 'stamped'])('%s around the network keeps its faults', async name => {
  const word = smallest(streamGen[name](streamGen.unreliable(three, BAD)), word => word.flat().length > 3);
  expect(reportOf(await runObservable(word, rx.ignoreElements()), never)).toMatch(/value: "\w" } \(duplicate\)/);
});

test('the one fault of a long case is not folded away', async () => {
  const sent = fc.constant(Array.from({ length: 100 }, (_, n) => [n]));
  const word = smallest(streamGen.unreliable(sent, { drops: true }), word => !word.flat().includes(50));
  expect(await entriesOf(word)).toContainEqual({ tick: 50, lane: 'input', text: '50 (dropped)' });
});

test('the faults are no part of the input', () => {
  for (const word of sample(streamGen.unreliable(three, BAD), 20)) {
    expect(word).toStrictEqual([...word]);
    expect(fc.stringify(word)).toBe(fc.stringify([...word]));
  }
});

describe('a kept file', () => {
  const check = (sent = three) =>
    forAllObservable(streamGen.unreliable(sent, { drops: true }), rx.identity).check(
      eventually(l => l.input.length > 0, 1),
      { seed: 1, keep: keepIn(path()) },
    );
  const file = () => path(readdirSync(path())[0]);
  const read = () => JSON.parse(readFileSync(file(), 'utf8'));
  const edit = fields => writeFileSync(file(), JSON.stringify({ ...read(), ...fields }));

  test('has the faults beside its input, and opens without them', async () => {
    await check();
    expect(read().input).toEqual({ ticks: 5, batches: { 2: ['b'], 4: ['c'] } });
    expect(read().network).toEqual({ 0: [{ kind: 'dropped', record: 'a' }] });
    edit({ network: undefined });
    expect((await check()).report).toMatch(/^(?![^]*dropped).*the kept case/);
  });

  test('does not show faults that no longer fit its records, and refuses damaged ones', async () => {
    await check();
    edit({
      network: {
        0: [
          { kind: 'dropped', record: 'a' },
          { kind: 'duplicate', delay: 0 },
        ],
      },
    });
    expect(shown(await check())).not.toContain('(');
    edit({ network: { 0: [{ kind: 'eaten' }] } });
    await expect(check()).rejects.toThrow(/Cannot read the kept counterexample .*list of deliveries/);
  });

  test('is written even if it cannot hold the dropped record', async () => {
    expect((await check(fc.constant([[() => 1]]))).report).toContain('Kept as');
    expect(read()).not.toHaveProperty('network');
  });
});
