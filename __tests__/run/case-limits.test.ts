import { OBSERVABLES } from '../../src/run/modes/observables';
import { resolveSettings } from '../../src/run/options';
import { createState } from '../../src/run/state/create-state';
import { warnOfLeakedTimers } from '../../src/run/warnings/leaked-timer';

const stateOf = (options = {}) =>
  createState(resolveSettings('test', OBSERVABLES, options), false, { stepsPerTick: 5 });
const warningsOf = ({ warnings }) =>
  [...warnings.all.values()].map(word => word()).map(({ code, message }) => `${code}: ${message.split('\nat ')[0]}`);
const codesOf = state => [...state.warnings.all.keys()];

function after(uses, state = stateOf()) {
  for (const use of uses) state.clockListener.noteRealUse(...use);
  return state;
}

const TIMEOUT = ['timer', 'setTimeout', 20];
const INTERVAL = ['timer', 'setInterval', 50];
const DATE = ['clock', 'Date.now', 70];
const FILE = ['work', 'file I/O'];
const CAPTURED = ['work', 'a timer that was captured'];

describe('steps', () => {
  test.each([
    ['timers', 25, 'interval(0), or repeat'],
    ['emissions', 250, 'interval(0), or repeat'],
    ['queued actions', 62, 'an effect that dispatches its own action'],
  ])('a tick with two records has room for so many %s', (kind, most, likelyCause) => {
    const state = stateOf();
    state.steps.allowFor(2);
    const granted = Array.from({ length: 300 }, () => state.steps.spend(kind));
    expect([granted.indexOf(false), granted.lastIndexOf(true), state.steps.isExceeded]).toEqual([most, most - 1, true]);
    expect(state.errors.first.error.message).toContain(`Look for ${likelyCause}`);
  });

  test('no timer runs once the case has failed', () => {
    const state = stateOf();
    const work = jest.fn();
    state.clock.schedule(work);
    state.errors.fail('It failed', 1);
    expect([state.ticks.runTimer(), work.mock.calls]).toEqual([false, []]);
  });
});

test('an overflow of the stack is called that, unless the test caused it', () => {
  const whatOf = inTest => {
    const state = stateOf();
    state.errors.fail('It threw', new RangeError('Maximum call stack size exceeded'), inTest);
    return state.errors.first.what;
  };
  expect([whatOf(false), whatOf(true)]).toEqual(['The stack overflowed', 'It threw']);
});

test('an interval from another copy of RxJS is a mistake in the test', () => {
  const requestAsyncId = (state, use) => state.clockListener.noteRealUse(...use);
  const state = stateOf();
  requestAsyncId(state, TIMEOUT);
  expect(() => requestAsyncId(state, INTERVAL)).toThrow('another copy of RxJS');
  expect(state.errors.first).toMatchObject({ what: 'The test is faulty', inTest: true });
});

test('a set-up is given time for its longest real timer that ends', () => {
  const waitOf = (...uses) => after(uses).realTime.timersMs;
  expect([
    waitOf(TIMEOUT, ['timer', 'setTimeout', 3]),
    waitOf(['timer', 'setImmediate']),
    waitOf(INTERVAL, DATE),
  ]).toEqual([21, 1, 0]);
});

describe('warnings', () => {
  test('each has a cause and a cure, from the first of its kind', () => {
    const state = after([TIMEOUT, INTERVAL, DATE, ['clock', 'new Date()'], FILE]);
    [2 ** 31, 2 ** 32].forEach(ms => state.clockListener.noteOverlongDelay(ms));
    warnOfLeakedTimers(state.warnings, [{ delay: 1, awaited: true }, { delay: 5000 }]);
    expect(warningsOf(state)).toMatchSnapshot();
  });

  test('a timer that a patched function has seen is not told of twice', () => {
    expect(codesOf(after([TIMEOUT, CAPTURED, ['clock', 'a timer']]))).toEqual(['real-timer', 'real-clock']);
    expect(codesOf(after([CAPTURED]))).toEqual(['real-work']);
  });

  test('a set-up may use real time, except for an interval', () => {
    const settingUp = (state = stateOf()) => (state.realTime.allow(true), state);
    expect(codesOf(after([TIMEOUT, DATE, FILE], settingUp()))).toEqual([]);
    expect(codesOf(after([INTERVAL], settingUp()))).toEqual(['real-timer']);
    for (const [timer, left] of [
      [TIMEOUT, []],
      [INTERVAL, ['real-timer']],
    ]) {
      const state = after([timer, DATE, FILE]);
      state.realTime.withdrawWarnings();
      expect(codesOf(state)).toEqual(left);
    }
  });

  test('the stack is looked at twenty times at most', () => {
    const codesAfter = looks => {
      const state = stateOf();
      for (let look = 0; look < looks; look++) after([DATE], state).realTime.withdrawWarnings();
      return codesOf(after([DATE], state));
    };
    expect([codesAfter(19), codesAfter(20)]).toEqual([['real-clock'], []]);
  });

  test('a delay that overflows fails the case on request, unless it is allowed', () => {
    const [strict, lenient] = [[], ['long-delay']].map(allow => stateOf({ longDelays: 'fail', allow }));
    [strict, lenient].forEach(state => state.clockListener.noteOverlongDelay(2 ** 31));
    expect([strict.errors.first.error.message, lenient.errors.first]).toEqual([
      expect.stringContaining('days. Chain'),
      undefined,
    ]);
  });
});
