import { always, and, bind, evaluate, implies, next, once, previous, soFar } from 'rxjs-ltl';

const word = Array.from({ length: 300 }, (_, n) => n);
const itself = n => [n];

test('an operator from outside a binder searches each letter once', () => {
  const seen = [];
  const negative = once(n => seen.push(n) > 0 && n < 0);
  expect(evaluate(always(bind(() => implies(negative, () => false))), word, { history: 1 }).value).toBe('true');
  expect(seen).toEqual(word);
});

test('an operator that is tracked can also be asked about an earlier instant', () => {
  const [sawTwo, firstTwo] = [once(n => n === 2), soFar(itself, all => all.join() === '0,1')];
  expect(
    evaluate(
      next(
        and(
          sawTwo,
          bind(() => previous(sawTwo)),
        ),
        2,
      ),
      word,
    ).value,
  ).toBe('false');
  expect(
    evaluate(
      next(
        and(
          implies(firstTwo, () => false),
          bind(() => previous(firstTwo)),
        ),
        2,
      ),
      word,
    ).value,
  ).toBe('true');
});

test('inside a binder, the history is exactly as long as stated', () => {
  const reaches = (timeout, history) =>
    evaluate(
      next(
        bind(() => soFar(itself, all => all.join() === '7,8,9', timeout)),
        9,
      ),
      word,
      { history },
    ).value;
  expect([reaches(3, 2), reaches({ ms: 2 }, 2), reaches(3, 5)]).toEqual(['true', 'true', 'true']);
  expect(() => reaches({ ms: 3 }, 2)).toThrow('2 letters');
});

test('soFar keeps its own copy of the records, and forgets an exception with its letter', () => {
  const reused = [];
  expect(
    evaluate(
      next(
        soFar(
          n => Object.assign(reused, [n]),
          all => all.join() === '0,1',
        ),
      ),
      word,
    ).value,
  ).toBe('true');
  const throwsAtFirst = soFar(
    n => (n === 0 ? JSON.parse('{') : [n]),
    all => all.length === 2,
    2,
  );
  expect(evaluate(next(always(throwsAtFirst), 2), word, { history: 2 }).value).toBe('true');
  expect(() =>
    evaluate(
      next(
        soFar(
          () => JSON.parse('{'),
          () => true,
        ),
        9,
      ),
      word,
      { history: 2 },
    ),
  ).toThrow('2 records');
});
