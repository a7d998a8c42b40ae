import { hasEvenLength, recordsOf } from './random-formulas';

// The semantics written as directly as possible: false is 0, inconclusive 1 and true 2.
const all = values => Math.min(2, ...values);
const any = values => Math.max(0, ...values);
const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset);

function instantsAhead(word, now, timeout) {
  if (timeout === undefined) return range(now, word.length);
  if (typeof timeout === 'number') return range(now, now + timeout);
  const within = range(now, word.length).filter(index => word[index].time <= word[now].time + timeout.ms);
  return now + within.length >= word.length ? [...within, now + within.length] : within;
}

function instantsBack(word, now, timeout) {
  const isWithin = index =>
    typeof timeout === 'number' ? now - index < timeout : word[index].time >= word[now].time - timeout.ms;
  return range(0, now + 1)
    .reverse()
    .filter(index => timeout === undefined || isWithin(index));
}

/** With `endless`, the word ends in so many of one letter that nothing changes any more, and has it for ever. */
export function reference(root, word, endless = false) {
  const known = new Map();
  const valueOf = (formula, now, bound) => {
    if (endless) now = Math.min(now, word.length - 1);
    if (!known.has(formula)) known.set(formula, new Map());
    const values = known.get(formula);
    if (!values.has(now + bound)) values.set(now + bound, compute(formula, now, bound));
    return values.get(now + bound);
  };

  function compute({ op, of = [], timeout, value }, now, bound) {
    const [first, second] = of.map(operand => index => valueOf(operand, index, bound));
    const ahead = () => instantsAhead(word, now, timeout);
    const until = (hold, goal, instants) =>
      any(instants.map((index, k) => all([...instants.slice(0, k).map(hold), goal(index)])));
    const timeless = {
      solved: () => (value ? 2 : 0),
      named: () => first(now),
      not: () => 2 - first(now),
      and: () => all(of.map(operand => valueOf(operand, now, bound))),
      or: () => any(of.map(operand => valueOf(operand, now, bound))),
      implies: () => any([2 - first(now), second(now)]),
      next: () => first(now + timeout),
      always: () => all(ahead().map(first)),
      eventually: () => any(ahead().map(first)),
      until: () => until(first, second, ahead()),
      release: () =>
        any([all(ahead().map(second)), until(second, index => all([first(index), second(index)]), ahead())]),
    };
    if (op in timeless) return timeless[op]();
    if (now >= word.length) return 1;
    const { letter } = word[now];
    const back = () => instantsBack(word, now, timeout);
    const bodies = () => recordsOf(letter).map(record => valueOf(of[0], now, record));
    return {
      is: () => (letter === value ? 2 : 0),
      isNot: () => (letter === value ? 0 : 2),
      isBound: () => (letter === bound ? 2 : 0),
      bind: () => valueOf(of[0], now, letter),
      consume: () => valueOf(of[0], now + 1, letter),
      everyRecord: () => all(bodies()),
      someRecord: () => any(bodies()),
      previous: () => (now === 0 ? 0 : first(now - 1)),
      once: () => any(back().map(first)),
      historically: () => all(back().map(first)),
      since: () => until(first, second, back()),
      soFar: () => (hasEvenLength(back().flatMap(index => recordsOf(word[index].letter))) ? 2 : 0),
    }[op]();
  }

  return ['false', 'inconclusive', 'true'][valueOf(root, 0, 'a')];
}
