import { tap } from 'rxjs';
import { runObservable } from 'rxjs-ltl';

// What zone.js does with a rejection. examples/frameworks/angular has the same tests on the real one.
const HANDLED = '__zone_symbol__rejectionHandledHandler';
const swallowed = [];

class Zone {
  static current = new Zone();
  static __symbol__ = name => `__zone_symbol__${name}`;

  run(work) {
    return work();
  }

  runGuarded(work, ..._rest) {
    try {
      return work();
    } catch (error) {
      swallowed.push(error);
    }
  }
}

const { runGuarded } = Zone.prototype;
const error = new Error('lost');
const report = (thrown, ...rest) =>
  Zone.current.runGuarded(
    () => {
      throw thrown;
    },
    ...rest,
  );
const run = action => runObservable([[], [1]], input => input.pipe(tap(action)));

beforeEach(() => {
  Object.assign(globalThis, { Zone });
  swallowed.length = 0;
});
afterEach(() => void Reflect.deleteProperty(globalThis, 'Zone'));

test.each([
  ['as it is', error],
  ['wrapped', Object.assign(new Error('Uncaught (in promise)'), { rejection: error, promise: {} })],
])('a rejection that zone.js reports %s fails the case', async (_, thrown) => {
  await expect(run(() => report(thrown))).rejects.toMatchObject({
    message: expect.stringMatching(/promise was rejected and nothing handled it/),
    cause: error,
  });
});

test('one that is handled among the same promises does not', async () => {
  const { emissions, letters } = await run(() => {
    report(error);
    void Promise.resolve().then(() => Zone[HANDLED]({ rejection: error }));
  });
  expect(emissions).toEqual([1]);
  expect(letters[1].timers).toBe(0);
});

test('handling one of two equal rejections leaves the other', async () => {
  await expect(run(() => (report(error), report(error), Zone[HANDLED]({ rejection: error })))).rejects.toThrow(
    /nothing handled it/,
  );
});

test('other guarded work is left to its zone, and zone.js is given back as it was', async () => {
  await run(() => report(error, undefined, []));
  expect(swallowed).toEqual([error]);
  expect(Zone.prototype.runGuarded).toBe(runGuarded);
  expect(Zone[HANDLED]).toBeUndefined();
});
