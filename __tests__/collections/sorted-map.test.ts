import * as fc from 'fast-check';
import { SortedMap } from '../../src/collections/sorted-map';
import { casesUpTo } from '../support/long-run';

test('agrees with a set that is searched in full', () => {
  const key = fc.integer({ min: -15, max: 15 });
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), key, key), { maxLength: 80, size: 'max' }), steps => {
      const map = new SortedMap();
      const keys = new Set();
      for (const [adds, key, limit] of steps) {
        if (!adds) {
          map.delete(key);
          keys.delete(key);
        } else if (!keys.has(key)) {
          map.add(key, `at ${key}`);
          keys.add(key);
        }
        const below = [...keys].filter(other => other <= limit);
        expect(map.lastAtMost(limit)).toBe(below.length > 0 ? `at ${Math.max(...below)}` : undefined);
        expect(map.isEmpty).toBe(keys.size === 0);
      }
    }),
    { numRuns: casesUpTo(100) },
  );
});

test.each([1, -1])('stays shallow enough for the stack when keys come in steps of %d', step => {
  const map = new SortedMap();
  for (let index = 0; index < 100_000; index++) map.add(index * step, index);
  expect(map.lastAtMost(777 * step + 0.5)).toBe(777);
  for (let index = 0; index < 100_000; index++) map.delete(index * step);
  expect(map.isEmpty).toBe(true);
});
