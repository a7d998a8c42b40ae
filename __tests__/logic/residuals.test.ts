import { always, eventually, next, until } from 'rxjs-ltl';
import { IMPLIED, IMPLIES, IN_STEP, compare } from '../../src/logic/evaluation/optimisations/implication';
import { FrameStack } from '../../src/logic/evaluation/frame';
import { mergeItems } from '../../src/logic/evaluation/optimisations/merge';
import { DeadlineQueue, Junction, Obligation } from '../../src/logic/evaluation/residual';

const [p, q, r] = [() => true, () => true, () => true];
const pending = (formula, deadline) => new Obligation(formula, formula.operands.at(-1), false, deadline, {});
const soon = (deadline, operand = p, timeout = 9) => pending(eventually(operand, timeout), deadline);
const lasting = (deadline, operand = q) => pending(always(operand, 9), deadline);
const all = (...items) => new Junction(true, items);
const any = (...items) => new Junction(false, items);
const queue = (isAll, ...members) => new DeadlineQueue(isAll, members, 0, members.length);
const membersOf = ({ members, from, to }) => members.slice(from, to);
const relation = (a, b, evenOnly = false) => compare(a, b, { evenOnly, coincidence: false });
const merged = (items, isAll, changedKeys?) =>
  items.slice(0, mergeItems(items, 0, items.length, isAll, { evenOnly: false }, changedKeys));

describe('compare', () => {
  test('junctions relate only as far as all of their parts do', () => {
    expect(relation(any(soon(1), lasting(5)), any(soon(1), lasting(5)))).toBe(IMPLIES | IMPLIED | IN_STEP);
    expect(relation(any(soon(1), lasting(5)), any(soon(2), lasting(4)))).toBe(IMPLIES);
    expect(relation(any(soon(1), lasting(5)), any(soon(2), lasting(6)))).toBe(IN_STEP);
    expect(relation(any(soon(2), lasting(6)), any(soon(1), lasting(5)))).toBe(0);
    expect(relation(any(soon(1), lasting(5)), any(soon(1), lasting(5, r)))).toBe(0);
  });

  test('different shapes are unrelated', () => {
    expect(relation(any(soon(1), lasting(5)), all(soon(1), lasting(5)))).toBe(0);
    expect(relation(any(soon(1), soon(2)), queue(false, soon(1), soon(2)))).toBe(0);
    expect(relation(soon(1), any(soon(1), lasting(5)))).toBe(0);
    expect(relation(any(soon(1), soon(1), soon(1)), any(soon(1), all(soon(1), soon(1))))).toBe(0);
    expect(relation(soon(1, p), soon(1, q))).toBe(0);
  });

  test('operators built apart relate if their operands are the same', () => {
    expect(relation(pending(until(p, q, 9), 1), pending(until(p, q, 9), 2))).toBe(IMPLIES | IN_STEP);
  });

  test('different timeouts are never in step, and inside a queue are unrelated', () => {
    expect(relation(soon(1), soon(2, p, 5))).toBe(IMPLIES);
    expect(relation(soon(1), soon(2, p, 5), true)).toBe(0);
    expect(relation(soon(1), soon(2), true)).toBe(IMPLIES | IN_STEP);
  });

  test('a queue compares by the members that it still has', () => {
    expect(relation(queue(true, soon(1), soon(2), soon(3)).startingAt(1), queue(true, soon(2), soon(3)))).toBe(
      IMPLIES | IMPLIED | IN_STEP,
    );
  });

  test('very deep residuals are unrelated rather than a stack overflow', () => {
    const deep = () =>
      Array.from({ length: 30 }).reduce((inner, _, level) => new Junction(level % 2 === 0, [soon(1), inner]), soon(1));
    const one = deep();
    expect([relation(one, deep()), relation(one, one)]).toEqual([0, IMPLIES | IMPLIED | IN_STEP]);
  });
});

describe('a queue', () => {
  const waiting = Array.from({ length: 3000 }, (_, index) => pending(next(p), index));

  test('is not changed by appending to it twice', () => {
    const shared = queue(true, waiting[0], waiting[1]);
    const [first, second] = [shared.append(waiting[2]), shared.append(waiting[3])];
    expect([shared, first, second].map(view => membersOf(view).map(({ deadline }) => deadline))).toEqual([
      [0, 1],
      [0, 1, 2],
      [0, 1, 3],
    ]);
    expect(first.members).toBe(shared.members);
  });

  test('lets go of members that have left, and of itself with one to go', () => {
    const rest = queue(true, ...waiting).startingAt(2998);
    expect(rest.size).toBe(2);
    expect(rest.startingAt(2998)).toBe(rest);
    expect(rest.startingAt(2999)).toBe(waiting[2999]);
    expect(rest.append(waiting[0]).members).toHaveLength(3);
    expect(
      queue(true, ...waiting)
        .startingAt(1500)
        .append(waiting[0]).members,
    ).toHaveLength(3001);
  });

  test('takes new members only in a junction of its own kind', () => {
    expect(merged([queue(true, waiting[0], waiting[1]), waiting[2]], true)).toHaveLength(1);
    expect(merged([queue(false, waiting[0], waiting[1]), waiting[2]], true)).toHaveLength(2);
  });

  test('forbids uneven merges for as long as it is open', () => {
    const stack = new FrameStack(9);
    const seen = [stack.evenOnly];
    for (const source of ['side', 'queue', 'queue', 'side']) seen.push((stack.push(source, true), stack.evenOnly));
    for (let open = 4; open > 1; open--) seen.push((stack.discard(stack.frame), stack.evenOnly));
    stack.unwind();
    expect([...seen, stack.frame]).toEqual([false, false, true, true, true, true, true, false, undefined]);
  });
});

describe('merging', () => {
  test('looks only at the keys that changed, if it is told them', () => {
    expect(merged([soon(1), soon(2), lasting(1), lasting(2)], true, [q])).toHaveLength(3);
  });

  test('drops what an outer junction already says, and keeps the rest', () => {
    const [x, y, z, w] = [soon(5), lasting(5), soon(5, r), lasting(5, r)];
    expect(merged([x, all(y, w, any(soon(4), z))], false)[1].items).toEqual([y, w, z]);
    expect(merged([x, all(y, any(soon(4), all(lasting(4), z)))], false)[1].items).toEqual([y, z]);
    expect(merged([x, all(y, any(soon(4), z, w))], false)[1].items).toEqual([y, any(z, w)]);
    expect(merged([x, all(y, any(soon(4), lasting(4)))], false)[1]).toBe(y);
    for (const needed of [all(y, any(soon(6), z)), all(y, all(soon(6), z))])
      expect(merged([x, needed], false)[1]).toBe(needed);
  });
});
