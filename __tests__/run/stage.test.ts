import { resolveSettings } from '../../src/run/options';
import { Stage } from '../../src/run/stage';

const stageOf = (options = {}) => new Stage(resolveSettings('test', 'observable', options), false, undefined, 5);
const doubtsOf = ({ doubts }) =>
  [...doubts.found.values()].map(doubt => doubt()).map(({ code, message }) => `${code}: ${message.split('\nat ')[0]}`);
const codesOf = stage => [...stage.doubts.found.keys()];

function after(uses, stage = stageOf()) {
  for (const use of uses) stage.noteRealUse(...use);
  return stage;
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
  ])('a tick with two records has room for so many %s', (kind, most, suspect) => {
    const stage = Object.assign(stageOf(), { inputRecords: 2 });
    const granted = Array.from({ length: 300 }, () => stage.spend(kind));
    expect([granted.indexOf(false), granted.lastIndexOf(true), stage.looping]).toEqual([most, most - 1, true]);
    expect(stage.mishap.error.message).toContain(`Look for ${suspect}`);
  });

  test('no timer runs once the case has failed', () => {
    const stage = stageOf();
    const work = jest.fn();
    stage.clock.schedule(work);
    stage.fail('It failed', 1);
    expect([stage.runTimer(), work.mock.calls]).toEqual([false, []]);
  });
});

test('an overflow of the stack is called that, unless the test caused it', () => {
  const whatOf = inTest => {
    const stage = stageOf();
    stage.fail('It threw', new RangeError('Maximum call stack size exceeded'), inTest);
    return stage.mishap.what;
  };
  expect([whatOf(false), whatOf(true)]).toEqual(['The stack overflowed', 'It threw']);
});

test('an interval from another copy of RxJS is a mistake in the test', () => {
  const requestAsyncId = (stage, use) => stage.noteRealUse(...use);
  const stage = stageOf();
  requestAsyncId(stage, TIMEOUT);
  expect(() => requestAsyncId(stage, INTERVAL)).toThrow('another copy of RxJS');
  expect(stage.mishap).toMatchObject({ what: 'The test is faulty', inTest: true });
});

test('a set-up is given time for its longest real timer that ends', () => {
  const waitOf = (...uses) => after(uses).realTimersMs;
  expect([
    waitOf(TIMEOUT, ['timer', 'setTimeout', 3]),
    waitOf(['timer', 'setImmediate']),
    waitOf(INTERVAL, DATE),
  ]).toEqual([21, 1, 0]);
});

describe('doubts', () => {
  test('each has a cause and a cure, from the first of its kind', () => {
    const stage = after([TIMEOUT, INTERVAL, DATE, ['clock', 'new Date()'], FILE]);
    [2 ** 31, 2 ** 32].forEach(ms => stage.noteOverlongDelay(ms));
    stage.doubts.noteLeftTimers([{ delay: 1, awaited: true }, { delay: 5000 }]);
    expect(doubtsOf(stage)).toMatchSnapshot();
  });

  test('a timer that a stand-in has seen is not told of twice', () => {
    expect(codesOf(after([TIMEOUT, CAPTURED, ['clock', 'a timer']]))).toEqual(['real-timer', 'real-clock']);
    expect(codesOf(after([CAPTURED]))).toEqual(['real-work']);
  });

  test('a set-up may use real time, except for an interval', () => {
    const settingUp = () => Object.assign(stageOf(), { mayUseRealTime: true });
    expect(codesOf(after([TIMEOUT, DATE, FILE], settingUp()))).toEqual([]);
    expect(codesOf(after([INTERVAL], settingUp()))).toEqual(['real-timer']);
    for (const [timer, left] of [
      [TIMEOUT, []],
      [INTERVAL, ['real-timer']],
    ]) {
      const stage = after([timer, DATE, FILE]);
      stage.doubts.forgetRealUse();
      expect(codesOf(stage)).toEqual(left);
    }
  });

  test('the stack is looked at twenty times at most', () => {
    const codesAfter = looks => {
      const stage = stageOf();
      for (let look = 0; look < looks; look++) after([DATE], stage).doubts.forgetRealUse();
      return codesOf(after([DATE], stage));
    };
    expect([codesAfter(19), codesAfter(20)]).toEqual([['real-clock'], []]);
  });

  test('a delay that overflows fails the case on request, unless it is allowed', () => {
    const [strict, lenient] = [[], ['long-delay']].map(allow => stageOf({ longDelays: 'fail', allow }));
    [strict, lenient].forEach(stage => stage.noteOverlongDelay(2 ** 31));
    expect([strict.mishap.error.message, lenient.mishap]).toEqual([expect.stringContaining('days. Chain'), undefined]);
  });
});
