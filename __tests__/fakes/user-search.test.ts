import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { explore, fakeService, fakeUser, rules } from 'rxjs-ltl';
import { isLongRun, seedsUpTo } from '../support/long-run';

const neverBad = rules.never(l => l.output.includes('bad'));
const choicesOf = ({ counterexample }) => counterexample.user.moves.map(({ choice }) => choice?.type ?? choice);

/** A store that emits its states, and is faulty in the state 'bad'. */
const store = (initial, offered, reduce) =>
  explore({ user: fakeUser() }, ({ user }) => {
    let state = initial;
    return user(() => offered(state)).pipe(rx.map(choice => (state = reduce(state, choice))));
  });

const wizard = store(
  0,
  step => (step === 0 ? ['next', 'help'] : ['next', 'back', 'reset', 'help']),
  (step, button) => ({ next: step === 6 ? 'bad' : step + 1, back: step - 1, reset: 0, help: step })[button],
);

/** A coupon needs two items, and outlives the removal of one. */
const EMPTY_CART = { items: [], page: 'shop', coupon: false };
const cart = store(
  EMPTY_CART,
  ({ items, page }) => {
    if (page === 'till') return ['back', 'pay', ...(items.length > 1 ? ['coupon'] : [])];
    return ['add', ...(items?.length ? ['till', 'clear', ...items.map(id => ({ type: 'remove', id }))] : [])];
  },
  (state, choice) => {
    const { items = [], coupon } = state;
    if (choice === 'add') return { ...state, items: [...items, (items.at(-1) ?? 0) + 1] };
    if (choice === 'till' || choice === 'back') return { ...state, page: choice };
    if (choice === 'coupon') return { ...state, coupon: true };
    if (choice.type !== 'remove') return EMPTY_CART;
    return coupon && items.length === 2 ? 'bad' : { ...state, items: items.filter(id => id !== choice.id) };
  },
);

const steps = store(
  0,
  () => ['one', 'three', 'reset'],
  (sum, button) => (sum >= 6 ? 'bad' : { one: sum + 1, three: sum + 3, reset: 0 }[button]),
);

/** Each edit calls the server, and an undo after a failed save and a good one goes wrong. */
const saves = fakeService(() => 'saved', { errors: fc.constant('failed') });
const editor = explore({ user: fakeUser(), save: saves }, ({ user, save }) => {
  const outcomes = [];
  let page = 'list';
  const buttons = { list: ['open', 'undo'], form: ['save', 'close'], saving: [] };
  return user(() => buttons[page]).pipe(
    rx.mergeMap(button => {
      page = { open: 'form', save: 'saving' }[button] ?? 'list';
      if (button !== 'save') return [button === 'undo' && `${outcomes.slice(-2)}` === 'failed,saved' ? 'bad' : page];
      return save().pipe(
        rx.catchError(error => [error]),
        rx.tap(outcome => outcomes.push(outcome)),
        rx.finalize(() => (page = 'list')),
      );
    }),
  );
});

test.each([
  ['seven steps into a wizard', wizard, 7],
  ...(isLongRun ? [['six moves into a cart', cart, 6]] : []),
  ['that has a long way and a short one', steps, 3],
  ['behind two calls', editor, 5],
])('a fault %s is found with no options, and shrinks to the least moves', async (_, scenario, least) => {
  const seeds = seedsUpTo(20);
  const sizes = [];
  for (const seed of seeds) {
    const result = await scenario.check(neverBad, { seed });
    if (!result.passed) sizes.push(choicesOf(result).length);
  }
  expect(sizes.filter(size => size === least).length).toBeGreaterThanOrEqual(seeds.length * (isLongRun ? 0.8 : 1));
});

test('explore learns a duration that sets no timer, and counts the moves that were made', async () => {
  const scenario = explore({ user: fakeUser(), idle: fakeUser() }, ({ user, idle }) => {
    let loadedAt = -Infinity;
    return rx
      .merge(
        user(() => ['read']),
        idle(() => []),
      )
      .pipe(
        rx.filter(() => Date.now() - loadedAt >= 47_000),
        rx.tap(() => (loadedAt = Date.now())),
      );
  });
  const { explored } = await scenario.check(neverBad, { seed: 1, numRuns: 5 });
  expect(explored.durations.some(ms => Math.abs(ms - 47_000) <= 1)).toBe(true);
  expect(explored.ranges.user.events.max).toBeGreaterThan(5);
  expect(explored.ranges.idle.events).toEqual({ min: 0, max: 0 });
});

test('a fault that the next move repairs is found by ending a case early', async () => {
  // The 23rd page is not shown.
  const scenario = explore({ user: fakeUser({ minGap: 1 }) }, ({ user }) => {
    let page = 0;
    return user(() => [page + 1]).pipe(
      rx.tap(next => (page = next)),
      rx.filter(next => next !== 23),
    );
  });
  const isShown = rules.settles(
    l => l.latest.output,
    l => l.latest.services.user.chosen,
  );
  expect(choicesOf(await scenario.check(isShown, { seed: 1, numRuns: 10, endOnFailure: true }))).toHaveLength(23);
});
