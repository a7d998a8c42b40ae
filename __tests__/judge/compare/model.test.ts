import * as fc from 'fast-check';
import { Subject, interval, timer } from 'rxjs';
import { compare, scriptedService } from 'rxjs-ltl';
import { casesUpTo } from '../../support/long-run';

// A subject is a list of steps with their times. The model reads what it does off that list, and runs nothing.

const step = fc.record({
  at: fc.constantFrom(0, 1, 2, 3, 900),
  lane: fc.constantFrom('x', 'y', 'api', 'input'),
  what: fc.constantFrom('a', 'a', 'b', 'b', 'c', 'complete', 'error'),
});

const edits = {
  none: steps => steps,
  drop: (steps, index) => steps.filter((_, at) => at !== index),
  add: (steps, index, other) => [...steps.slice(0, index), other, ...steps.slice(index)],
  repeat: (steps, index) => [...steps, ...steps.slice(index, index + 1)],
  move: (steps, index, { at }) => steps.map((each, place) => (place === index ? { ...each, at } : each)),
  change: (steps, index, { what }) => steps.map((each, place) => (place === index ? { ...each, what } : each)),
  reverse: steps => [...steps].reverse(),
};

const inOrder = steps => [...steps].sort((a, b) => a.at - b.at);
const isEnding = ({ what }) => what === 'complete' || what === 'error';

function subjectOf(steps, heartbeat) {
  return ({ input, api }, { onTeardown }) => {
    const outputs = { x: new Subject(), y: new Subject() };
    const listening = input.subscribe();
    const play = ({ lane, what }) => {
      if (lane === 'input') listening.unsubscribe();
      else if (lane === 'api') api(what).subscribe();
      else if (what === 'complete') outputs[lane].complete();
      else if (what === 'error') outputs[lane].error(new Error('no'));
      else outputs[lane].next({ what });
    };
    for (const each of steps) timer(each.at).subscribe(() => play(each));
    if (heartbeat) {
      const beating = interval(heartbeat).subscribe();
      onTeardown(() => beating.unsubscribe());
    }
    return outputs;
  };
}

function modelOf(steps, { by, ignore }) {
  const of = lane => inOrder(steps).filter(each => each.lane === lane);
  const output = lane => of(lane).filter((_, index, all) => !all.slice(0, index).some(isEnding));
  if (by === 'settled')
    return ['x', 'y'].map(lane => [
      output(lane).findLast(each => !isEnding(each))?.what,
      output(lane).find(isEnding)?.what,
    ]);
  const lanes = [output('x'), output('y'), ignore.includes('calls') ? [] : of('api')];
  const texts = lanes.map(lane => lane.map(({ at, what }) => `${at} ${what}`));
  return [
    ignore.includes('order-in-tick') ? texts.map(lane => lane.sort()) : texts,
    ignore.includes('subscribers') || of('input').length > 0,
  ];
}

test('two subjects are the same exactly when a model of their steps says so', async () => {
  const verdicts = { true: 0, false: 0 };
  const heartbeat = fc.constantFrom(0, 0, 50, 400);
  const cases = fc.record({
    steps: fc.array(step, { minLength: 1, maxLength: 8 }),
    edit: fc.constantFrom(...Object.keys(edits)),
    index: fc.nat(7),
    other: step,
    heartbeats: fc.tuple(heartbeat, heartbeat),
    by: fc.constantFrom('events', 'events', 'settled'),
    ignore: fc.subarray<'order-in-tick' | 'calls' | 'subscribers'>(['order-in-tick', 'calls', 'subscribers']),
  });
  const property = fc.asyncProperty(cases, async ({ steps, edit, index, other, heartbeats, by, ignore }) => {
    const edited = edits[edit](steps, index % steps.length, other);
    const options = { by, ignore };
    const [ours, theirs] = [steps, edited].map(each => JSON.stringify(modelOf(each, options)));
    const { passed, warnings } = await compare(
      { input: [], api: scriptedService(request => request, [{ latency: 2 }]) },
      subjectOf(steps, heartbeats[0]),
      subjectOf(edited, heartbeats[1]),
      // Without a set length, a difference in the end would be confirmed by a long watch.
      { ...options, ...(ours !== theirs && { watchFor: { ms: 2000 } }) },
    ).check();
    expect([passed, warnings]).toEqual([ours === theirs, []]);
    verdicts[`${passed}`]++;
  });
  const numRuns = casesUpTo(4000, 60);
  await fc.assert(property, { numRuns });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(numRuns / 10);
});
