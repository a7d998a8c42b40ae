import { delay } from 'rxjs';
import { eventually, runDStream, runObservable } from 'rxjs-ltl';
import 'rxjs-ltl/jest';

const soon = eventually(letter => letter === 'b', 2);

test('a true verdict satisfies the matcher, a false one its negation, and an inconclusive one neither', () => {
  expect(['a', 'b']).toSatisfyFormula(soon);
  expect(['a', 'a']).not.toSatisfyFormula(soon);
  expect(() => expect(['a', 'a']).toSatisfyFormula(soon)).toThrow(/to be true[^]*should have held by instant 1/);
  expect(() => expect(['b']).not.toSatisfyFormula(soon)).toThrow(/to be false[^]*is true/);
  expect(() => expect(['a']).toSatisfyFormula(soon)).toThrow('inconclusive');
  expect(() => expect(['a']).not.toSatisfyFormula(soon)).toThrow('inconclusive');
});

test('a word can be timed, and a run shows its timeline', async () => {
  expect([0, 9]).not.toSatisfyFormula(
    eventually(n => n === 9, { ms: 5 }),
    { time: n => n },
  );
  const run = await runObservable([['a']], delay(3));
  expect(run).toSatisfyFormula(eventually(l => l.output.includes('a')));
  expect(() => expect(run).toSatisfyFormula(eventually(l => l.output.includes('a'), 2))).toThrow('Timeline:');
});

test('batches are multisets unless ordered', async () => {
  const run = await runDStream([[1, 2, 2], []], source => source);
  expect(run).toHaveBatches([[2, 1, 2], []]);
  expect(run.emissions).toHaveBatches([[1, 2, 2], []], { ordered: true });
  expect(run).not.toHaveBatches([[2, 1, 2], []], { ordered: true });
  expect(() => expect(run).toHaveBatches([[1, 2, 3], []])).toThrow('Batch 0: missing [3], unexpected [2]');
  expect(() => expect(run).toHaveBatches([[1, 2, 2]])).toThrow('Expected 1 batch, received 2');
  expect(() => expect(run).not.toHaveBatches([[1, 2, 2], []])).toThrow('Expected other batches');
});

test('a wrong subject fails the negation too', async () => {
  const pending = runObservable([[[1]]], source => source);
  expect(() => expect(pending).not.toSatisfyFormula(soon)).toThrow('Await');
  expect(() => expect(pending).not.toHaveBatches([])).toThrow('an array of batches');
  const run = await pending;
  expect(() => expect(run).not.toHaveBatches([])).toThrow('a single DStream');
});
