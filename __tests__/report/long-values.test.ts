import { map } from 'rxjs';
import { always, containsRecord, explain, marbleSvg, named, rules, runObservable, sameRecords } from 'rxjs-ltl';
import 'rxjs-ltl/jest';
import { placeOfDifference } from '../../src/printing/show-apart';
import { chain } from '../support/values';

const order = state => ({
  rows: Array.from({ length: 60 }, (_, id) => ({ id, text: 'x'.repeat(2000), state: id === 58 ? state : 'open' })),
});
const [right, wrong] = [order('paid'), order('lost')];
const [input, output] = [l => l.input, l => l.output];

test.each([
  [
    'settles',
    rules.settles(
      l => l.latest.input,
      l => l.latest.output,
    ),
  ],
  ['computes', rules.computes(input, output, values => values)],
  ['sameRecords', sameRecords(output, input)],
  ['containsRecord', containsRecord(output, right)],
])('%s says where two long values differ', async (_, formula) => {
  const run = await runObservable(
    [[right]],
    map(() => wrong),
  );
  expect(explain(run.check(formula))).toContain('The values first differ at .rows[58].state: "paid" and "lost".');
});

test('so do the footnotes of a timeline, and the matcher for batches', async () => {
  const run = await runObservable(
    [[right]],
    map(() => wrong),
  );
  expect(marbleSvg(run).replaceAll('&#34;', '"')).toContain(
    '[2] It first differs from [1] at .rows[58].state: "lost" and "paid"',
  );
  expect(() => expect([[wrong]]).toHaveBatches([[right]])).toThrow('.rows[58].state: "paid" and "lost"');
});

test.each(
  [
    [{ a: 1, b: 2 }, { b: 3, a: 1 }, 'at .b: 2 and 3'],
    [[1], [1, undefined], 'at [1]: nothing and undefined'],
    [new Map([[[1], { 'a b': 1 }]]), new Map([[[1], { 'a b': 2 }]]), 'at .get([1])["a b"]: 1 and 2'],
    [new Set([1, 2]), new Set([1]), 'at (a member): 2 and nothing'],
    [Uint8Array.of(1, 2), Uint8Array.of(1, 3), 'at [1]: 2 and 3'],
    [
      `${'x'.repeat(2e5)}a`,
      `${'x'.repeat(2e5)}b`,
      `at character 200000: …"${'x'.repeat(20)}a" and …"${'x'.repeat(20)}b"`,
    ],
    [chain(500, 1), chain(500, 2), `at ${'.next'.repeat(5)}…${'.next'.repeat(5)}: 1 and 2`],
    [1, 2, undefined],
  ].map(([a, b, place]) => ({ a, b, place })),
)('a difference is $place', ({ a, b, place }) => expect(placeOfDifference(a, b)).toBe(place));

test("users' text cannot put control characters into a report or a picture", async () => {
  const text = 'a\u001b[2J\u202e\0';
  const Class = {
    [text]: class {
      id = 1;
    },
  }[text];
  const record = [new Class(), { [Symbol.toStringTag]: text }, Object.assign(new Error(text), { name: text })];
  const run = await runObservable({ [text]: [[record]] }, inputs => ({ [text]: inputs[text] }));
  for (const formula of [rules.never(l => l.output[text]), always(named(text, l => l.output[text].length === 0))]) {
    const report = await Promise.resolve()
      .then(() => run.assert(formula))
      .catch(error => error.message);
    for (const shown of [report, marbleSvg(run, formula), explain(run.check(formula))]) {
      expect(shown).toContain('a\\u001b');
      expect(shown.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    }
  }
});
