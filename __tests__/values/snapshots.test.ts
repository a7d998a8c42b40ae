import * as fc from 'fast-check';
import { RecordSnapshots } from '../../src/snapshots/record-snapshots';

const MARK = Symbol('mark');
const PARTS = [0, -0, 1, NaN, 'a', true, null, undefined];
const part = fc.constantFrom(...PARTS);

// Most batches are all of one shape, since those have a way of their own to be saved.
const pair = fc.tuple(part, part);
const fields = fc.record({ a: part, b: part, [MARK]: part }, { requiredKeys: [], noNullPrototype: true });
const batches = fc.oneof(
  ...[pair, fields, fc.oneof(pair, fields, fc.array(part, { maxLength: 3 }), fc.tuple(part, pair))].map(record =>
    fc.array(record, { minLength: 1, maxLength: 4 }),
  ),
);

const changes = fc.array(
  fc.record({ at: fc.nat(), key: fc.nat(3), value: part, how: fc.constantFrom('set', 'delete', 'inner') }),
  { maxLength: 2 },
);

function change(records, { at, key, value, how }) {
  const record = records[at % records.length];
  const target = how === 'inner' && Array.isArray(record[1]) ? record[1] : record;
  const name = Array.isArray(target) ? key : ['a', 'b', 'c', MARK][key];
  if (how === 'delete') delete target[name];
  else target[name] = value;
}

/** All that there is to see of a value, in order. A hole reads as undefined, as it does for `equal`. */
function looksOf(value) {
  if (Array.isArray(value)) return `[${Array.from(value, looksOf)}]`;
  if (typeof value !== 'object' || value === null) return fc.stringify(value);
  return `{${Reflect.ownKeys(value).map(key => `${String(key)}: ${looksOf(value[key])}`)}}`;
}

test('a change in place is found whenever a record looks different, and both a letter and the input are put right', () =>
  fc.assert(
    fc.property(batches, changes, (records, made) => {
      const before = looksOf(records);
      const shown = [...records];
      const snapshots = new RecordSnapshots();
      snapshots.take(shown, 0);
      snapshots.endOfInput();
      for (const each of made) change(records, each);
      expect(snapshots.repair()).toBe(looksOf(records) !== before);
      expect(looksOf(shown)).toBe(before);
      snapshots.restoreInput();
      expect(looksOf(records)).toBe(before);
    }),
    { numRuns: 3000, seed: 1 },
  ));
