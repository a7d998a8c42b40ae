// What all rules share, on states that do just what a test says.
import { always, and, bind, next, not, or, rules } from 'rxjs-ltl/logic';
import { NodeEvaluation } from '../../src/logic/evaluation/node-evaluation';
import { Steadiness } from '../../src/logic/evaluation/past/steadiness';
import { KeyScope } from '../../src/logic/evaluation/rules/key-scope';
import { CROWD } from '../../src/logic/evaluation/rules/rule-instant';
import { RuleObligation } from '../../src/logic/evaluation/rules/rule-obligation';
import { RuleRunner, startsWithWord } from '../../src/logic/evaluation/rules/rule-runner';
import { Siblings } from '../../src/logic/evaluation/rules/start';
import { RuleState } from '../../src/logic/rules/rule-state';
import { EVENT_LETTERS } from '../../src/logic/syntax/event-letters';
import { FALSE, INCONCLUSIVE, TRUE } from '../../src/logic/syntax/formula';

const RULE = rules.never(() => false);
const instant = (index, letter = '') => ({ index, time: 10 * index, letter });
const events = (...letters) => ({ [EVENT_LETTERS]: letters });
const is = letter => each => each === letter;

/** A `q` demands an `a` within some time, and an `x` breaks the rule. */
class Waiting extends RuleState {
  readonly seen = [];
  private open = undefined;

  constructor(private readonly within = Infinity) {
    super();
  }

  override get demand() {
    return this.open;
  }

  override get dueTime() {
    return this.open ? this.open.at.time + this.within : Infinity;
  }

  protected take(tick) {
    this.seen.push(...tick.events);
    if (tick.events.includes('a')) this.open = undefined;
    if (tick.events.includes('q')) this.open ??= { at: tick.at };
    if (tick.events.includes('x')) this.fail(() => ({ parts: ['broken'], records: [] }));
    return tick.events.some(event => event !== '');
  }

  protected override expire() {
    this.fail(() => ({ parts: ['late'], records: [] }));
  }
}

function after(letters, state = new Waiting()) {
  for (const [index, letter] of letters.entries())
    state.read({ at: instant(index), letter, events: letter[EVENT_LETTERS] });
  return state;
}

describe('the state of a rule', () => {
  test('is true at the end without a demand, false with one, and inconclusive if that has a deadline', () => {
    const states = [after(['q', 'a']), after(['q']), after(['q'], new Waiting(50))];
    expect(states.map(({ atEnd }) => atEnd)).toEqual([TRUE, FALSE, INCONCLUSIVE]);
  });

  test('is stricter with a demand than without, and the sooner that is due', () => {
    const states = [after(['']), after(['q']), after(['', 'q'], new Waiting(50)), after(['q', ''], new Waiting(50))];
    for (let index = 1; index < states.length; index++)
      expect(states[index].strictness).toBeGreaterThan(states[index - 1].strictness);
  });

  test('owes a demand from its tick on, and is excused one that came after the last tick that counts', () => {
    const byTick = state => [0, 1, 2].map(tick => [state.demandsUpTo(tick), state.valueIfLate(tick)]);
    expect(byTick(after(['', 'q']))).toEqual([
      [0, TRUE],
      [1, undefined],
      [1, undefined],
    ]);
    expect(byTick(after(['']))).toEqual(Array(3).fill([0, undefined]));
  });

  test('tells that an idle letter had something for it if a deadline passed, even without a violation', () => {
    const state = after(['q'], new Waiting(5));
    state.expire = () => (state.open = undefined);
    expect([1, 2].map(index => state.read({ at: instant(index), letter: '' }))).toEqual([true, false]);
  });

  test('does not take an answer that comes after the deadline', () => {
    const state = after(['q', ''], new Waiting(10));
    expect(state.violation).toBeUndefined();
    expect(state.read({ at: instant(2), letter: 'a' })).toBe(true);
    expect([state.violation.parts, state.seen]).toEqual([['late'], ['q', '']]);
  });

  test.each([
    [false, 'qa'],
    [true, 'qExa'],
  ])('reads the rest of a tick after its before only if it looks back: %p', (looksBack, seen) => {
    const state = Object.assign(
      new Waiting(),
      { before: { owner: 'before', pick: is('E') } },
      looksBack && { looksBack },
    );
    expect(after([events('q', 'E', 'x'), events('a')], state).seen.join('')).toBe(seen);
  });
});

describe('the obligation of a rule', () => {
  const evaluation = new NodeEvaluation(undefined, 0, RULE, false, instant(0));
  const demand = index => ({ at: instant(index) });
  const waiting = { demand: demand(1), dueTime: 50, atEnd: INCONCLUSIVE };
  const obligationOf = state => new RuleObligation(evaluation, { state: { ...state } }, instant(1));

  test('is like an always without a demand, and else like an eventually with its deadline', () => {
    const states = [{ dueTime: Infinity }, { ...waiting, dueTime: Infinity }, waiting];
    expect(states.map(obligationOf).map(({ node, deadline }) => [node.kind, node.span.unit, deadline])).toEqual([
      ['always', 'word', Infinity],
      ['eventually', 'word', Infinity],
      ['eventually', 'ms', 50],
    ]);
  });

  test.each([
    [{}, true, 1],
    [{ dueTime: 60 }, false, 1],
    [{ atEnd: FALSE }, false, 1],
    [{ demand: demand(1) }, false, 1],
    [{ demand: demand(2) }, false, 2],
    [{ dueTime: Infinity }, false, 2],
  ])('after the change %j is the same: %p, and has waited since tick %i', (change, isSame, since) => {
    const before = obligationOf(waiting);
    Object.assign(before.start.state, change);
    const next = before.after(before.start, instant(2));
    expect([next === before, next.evaluation.at.index]).toEqual([isSame, since]);
  });

  test('follows its start into a merge', () => {
    const { start } = obligationOf(waiting);
    expect(obligationOf(waiting).after(start, instant(2)).start).toBe(start);
  });

  test('can merge with that of another start only if their states have an order', () => {
    const sharesKey = state => obligationOf(state).key === obligationOf(state).key;
    expect([waiting, { ...waiting, strictness: 1 }].map(sharesKey)).toEqual([false, true]);
  });
});

test('a rule starts with the word only at its first letter, and under connectives alone', () => {
  const startsUnder = (formulas, index = 0) =>
    startsWithWord(
      [...formulas, RULE].reduce(
        (parent, node) => new NodeEvaluation(parent, 0, node, false, instant(index)),
        undefined,
      ),
    );
  const connectives = [not(RULE), and(RULE, RULE), or(RULE, RULE)];
  expect([startsUnder([]), startsUnder(connectives), startsUnder(connectives, 1)]).toEqual([true, true, false]);
  for (const operator of [always(RULE), next(RULE), bind(() => RULE)])
    expect(startsUnder([operator, ...connectives])).toBe(false);
});

describe('the starts of one rule', () => {
  /** Starts states of ticks of 10 ms, and has them read letters. */
  function running(mostHeld = 1e6, tickMs = 10) {
    const steadiness = new Steadiness(tickMs);
    const runner = new RuleRunner(RULE, {}, time => time, steadiness, undefined, undefined);
    const siblings = new Siblings(mostHeld);
    const start = (fields = {}) =>
      siblings.add({ read: () => false, summary: () => 'same', size: 1, dueTime: Infinity, ...fields });
    const read = (starts, index) => starts.map(each => runner.read(each, instant(index)));
    return {
      steadiness,
      start,
      read,
      many: (count, fields) => Array.from({ length: count }, (_, index) => start(fields(index))),
    };
  }

  test('merge into the first that has the same summary, which then has their new keys', () => {
    const { start, read } = running();
    const starts = [
      start({ newKeys: ['old'] }),
      start({ summary: () => 'other' }),
      start({ newKeys: ['new'] }),
      start(),
    ];
    expect(read(starts, 0).map(each => starts.indexOf(each))).toEqual([0, 1, 0, 0]);
    expect(starts[2].newKeysAt(0)).toEqual(['new']);
    expect(read([starts[2]], 1)[0]).toBe(starts[0]);
    expect(starts[2].newKeysAt(1)).toEqual(['old']);
  });

  test.each([{ violation: {} }, { isOver: true }, { strictness: 1 }, { summary: () => undefined }])(
    'do not merge with %o',
    fields => {
      const { many, read } = running();
      expect(
        new Set(
          read(
            many(2, () => fields),
            0,
          ),
        ).size,
      ).toBe(2);
    },
  );

  test('are summarised when they are new, and again after a change only if enough others have started', () => {
    const { start, many, read } = running();
    let summaries = 0;
    const distinct = index => ({ read: () => true, summary: () => `${index} ${++summaries}` });
    const starts = [start(distinct(0))];
    const summariesAt = (index, added) => {
      summaries = 0;
      starts.push(...many(added, distinct));
      read(starts, index);
      return summaries;
    };
    expect([0, 90, 0, 1, 90, 0].map((added, index) => summariesAt(index, added))).toEqual([0, 91, 0, 1, 182, 0]);
  });

  test('keep their summaries while letters have nothing for them', () => {
    const { start, read } = running();
    const summary = jest.fn(() => 'same');
    const [old, other] = [start({ summary }), start({ summary: () => 'other' })];
    read([old, other], 0);
    expect(read([old, other, start()], 1)[2]).toBe(old);
    expect(summary).toHaveBeenCalledTimes(1);
  });

  test('are refused only if they are a crowd and hold too much', () => {
    const reading = (count, size) => () => {
      const { many, read } = running(1e6);
      const starts = many(count, () => ({ size, strictness: 1 }));
      for (const index of [0, 1]) read(starts, index);
    };
    expect(reading(CROWD, 1e6)).not.toThrow();
    expect(reading(CROWD + 1, 1e6 / 200)).not.toThrow();
    expect(reading(CROWD + 1, 1e6 / 100)).toThrow('maxPending');
  });

  test('share an instant, which tells them when they are a crowd and whether ticks are long', () => {
    const told = tickMs => {
      const { many, read } = running(1e6, tickMs);
      const flags = [];
      read(
        many(CROWD + 1, () => ({ read: now => void flags.push([now.isCrowded, now.isLong]) })),
        0,
      );
      return flags.slice(-2);
    };
    expect(told(10)).toEqual([
      [false, true],
      [true, true],
    ]);
    expect(told(1)[0]).toEqual([false, false]);
  });

  test('of a rule that looks back are one, which has time 0 and reads each letter once', () => {
    const create = jest.fn(() => ({ read: jest.fn(), dueTime: Infinity }));
    const node = { rule: { looksBack: true, create } };
    const history = { recall: index => ({ ...instant(index), last: 9 }) };
    const runner = new RuleRunner(RULE, {}, time => time, new Steadiness(10), history, undefined);
    const [start, later] = [3, 5].map(index => runner.read(runner.start({ node, at: instant(index) }), instant(index)));
    expect([later === start, create.mock.calls[0][1]]).toEqual([true, { index: 0, time: 0 }]);
    expect(start.state.read.mock.calls.map(([{ at }]) => at.index)).toEqual([0, 3, 4, 5]);
  });

  test('let idle ticks be jumped over up to their deadline, unless the letter had something for them', () => {
    const outlookOf = fields => {
      const { start, read, steadiness } = running();
      read([start({ dueTime: 70, ...fields })], 2);
      return [steadiness.through, steadiness.unpredictable];
    };
    expect([{}, { read: () => true }, { isOver: true }].map(outlookOf)).toEqual([
      [7, false],
      [7, true],
      [Infinity, false],
    ]);
  });
});

describe('the formulas of a perKey', () => {
  const scopeOf = (end, negated = false, outer = undefined) => new KeyScope(end && is(end), negated, outer);

  test('end at its before or at that of one around it', () => {
    const scopes = [
      scopeOf('i', false, scopeOf('o')),
      scopeOf(undefined, false, scopeOf('o')),
      scopeOf('i', false, scopeOf(undefined)),
    ];
    expect(scopes.map(({ endsAt }) => [...'iox'].filter(endsAt).join(''))).toEqual(['io', 'o', 'i']);
  });

  test('end at any event of a tick, in favour of the outermost perKey that ends', () => {
    const scope = scopeOf('i', true, scopeOf('o'));
    const letters = [events('x', 'i'), events('x'), events('i', 'o'), 'o'];
    expect(letters.map((letter, index) => scope.valueIfEnded(instant(index, letter)))).toEqual([
      false,
      undefined,
      true,
      true,
    ]);
  });

  test('ask its before once in a tick', () => {
    const before = jest.fn(() => false);
    const scope = new KeyScope(before, false, undefined);
    for (const index of [0, 0, 1]) scope.valueIfEnded(instant(index));
    expect(before).toHaveBeenCalledTimes(2);
  });

  test('are built once for a key, and not kept for ever', () => {
    const scope = scopeOf(undefined);
    const formulaFor = key => scope.formulaFor(key, () => ({}));
    const first = formulaFor(0);
    expect(formulaFor(0)).toBe(first);
    for (let key = 1; key < 20_000; key++) formulaFor(key);
    expect(formulaFor(0)).not.toBe(first);
  });
});
