import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  explore,
  fakeUser,
  forAllObservable,
  marbleSvg,
  rules,
  runObservable,
  scriptedUser,
  streamGen,
} from 'rxjs-ltl';
import { refuteAndReplay } from '../support/fakes';
import { useFolder } from '../support/folder';
import { sample, smallest, withShrinks } from '../support/generator-laws';
import { casesUpTo, longTest } from '../support/long-run';

const path = useFolder();
const script = (...choices) => scriptedUser(choices.map(choice => ({ after: 1, choice })));
const offering = (user, offered) => runObservable({ user }, ({ user }) => user(offered));
const neverBad = rules.never(l => l.output.includes('bad'));
const anything = always(l => l.output.length >= 0);
const longCases = count => sample(fakeUser({ minEvents: 40 }), count);

async function refuted(inputs, subject, options) {
  const search = () => explore(inputs, subject, options);
  const result = await refuteAndReplay({ inputs, subject, formula: neverBad, folder: path('kept'), search });
  expect(result.report).not.toMatch(/came out differently/);
  return result;
}

describe('a scripted user', () => {
  test('takes the offer that equals its choice, and shows in letters', async () => {
    const pay = { type: 'pay', amount: 3 };
    const run = await offering(script({ amount: 3, type: 'pay' }, null, undefined), () => [null, undefined, pay]);
    expect(run.emissions).toEqual([pay, null, undefined]);
    expect(run.emissions[0]).toBe(pay);
    expect(run.letters[1].services.user).toEqual({ chosen: [pay], skipped: [] });
    expect(run.letters[1].latest.services.user.chosen).toBe(pay);
    run.assert(
      rules.eachAnswered(
        l => l.services.user.chosen,
        l => l.output,
      ),
    );
  });

  test('skips what is not offered, and the timeline and the picture say so', async () => {
    const run = await offering(script('pay', 'back'), () => ['back']);
    expect(run.emissions).toEqual(['back']);
    expect(run.letters[1].services.user.skipped).toEqual(['pay']);
    expect(() => run.assert(rules.never(l => l.output))).toThrow(/skip, not offered: "pay"[^]*choose: "back"/);
    expect(marbleSvg(run)).toMatch(/not offered[^]*choose/);
  });

  test('gives settles its time anew with each choice, as an input does', async () => {
    const user = scriptedUser([{ after: 50, choice: 'load' }]);
    const run = await runObservable({ user }, ({ user }) => user(() => ['load']).pipe(rx.delay(5)));
    const shown = ms =>
      rules.settles(
        l => l.latest.output,
        l => l.latest.services.user.chosen,
        { within: { ms } },
      );
    run.assert(shown(5));
    expect(() => run.assert(shown(4))).toThrow(/after the latest input/);
  });

  test('may name one of two functions that look alike', async () => {
    const handlers = [1, 2].map(row => () => row);
    expect((await offering(script(handlers[1]), () => handlers)).emissions[0]).toBe(handlers[1]);
  });

  test.each([
    ['pay', /the moves must be an array/],
    [['pay'], /a move must be \{ after, choice \}/],
    [[{ choice: 'pay' }], /the after of a move must be a whole number/],
    [[{ after: 0, value: 'pay' }], /unknown option "value"/],
    [[{ after: 0, choice: 1, shownAs: 'f' }], /with one of choice, shownAs/],
    [[{ after: 0, shownAs: 1 }], /shownAs of a move must be a string/],
    [[{ after: 0, choice: 1, nth: -1 }], /the nth of a move/],
    [[{ after: 0, seeds: [] }], /the seeds of a move/],
  ])('refuses %j', (moves, message) => expect(() => scriptedUser(moves)).toThrow(message));
});

describe('picking', () => {
  test('goes by value: order, repeats and the loss of another offer change nothing', async () => {
    for (const user of longCases(4)) {
      const { emissions: all } = await offering(user, () => [{ a: 1, b: 2 }, 'x', 'y']);
      expect((await offering(user, () => ['y', 'y', 'x', { b: 2, a: 1 }, 'y'])).emissions).toEqual(all);
      const { emissions: fewer } = await offering(user, () => ['x', { a: 1, b: 2 }]);
      expect(fewer.filter((_, move) => all[move] !== 'y')).toEqual(all.filter(choice => choice !== 'y'));
    }
  });

  test('some cases shun a choice, some favour it, and a long list does not crowd it out', async () => {
    const offers = ['pay', ...Array.from({ length: 20 }, (_, id) => ({ type: 'remove', id }))];
    const shares = [];
    for (const user of longCases(30)) {
      const { emissions } = await offering(user, () => offers);
      shares.push(emissions.filter(choice => choice === 'pay').length / emissions.length);
    }
    shares.sort((a, b) => a - b);
    expect(shares[0]).toBeLessThan(0.1);
    expect(shares[15]).toBeCloseTo(0.5, 0.4);
    expect(shares[29]).toBeGreaterThan(0.9);
  });

  test('a choice goes to each subscription that offers it, and to no other', async () => {
    const [user] = longCases(1);
    const run = await runObservable({ user }, ({ user }) => {
      const shared = user(() => [{ type: 'both' }, () => 'own']);
      return { first: shared, second: shared, other: user(() => [{ type: 'both' }, () => 'own']) };
    });
    const { first, second, other } = run.emissions;
    const [functions, data] = [true, false].map(
      wanted => list => list.filter(each => (typeof each === 'function') === wanted),
    );
    const chosen = run.letters.flatMap(l => l.services.user.chosen);
    expect(second).toEqual(first);
    expect([data(first), data(other)]).toEqual([data(chosen), data(chosen)]);
    expect(functions(first).length + functions(other).length).toBe(functions(chosen).length);
    expect(Math.min(...[data(first), functions(first), functions(other)].map(list => list.length))).toBeGreaterThan(0);
  });
});

describe('the generator', () => {
  test('every case and shrink keeps the bounds, and one seed gives one case', () => {
    const users = fakeUser({ minEvents: 2, maxEvents: 6, minGap: 3, maxGap: 9 });
    const isAllowed = ({ moves }) =>
      moves.length >= 2 &&
      moves.length <= 6 &&
      moves.every(({ after }, place) => after >= (place > 0 ? 3 : 0) && after <= 9);
    const cases = withShrinks(users, casesUpTo(40));
    expect(cases.filter(user => !isAllowed(user))).toEqual([]);
    expect(withShrinks(users, casesUpTo(40))).toEqual(cases);
    expect(smallest(users).moves.map(({ after }) => after)).toEqual([0, 3]);
  });

  test.each([
    [{ repeats: true }, /unknown option "repeats"/],
    [{ maxEvents: 1e6 }, /maxEvents must be at most 100,000/],
    [['pay', 'back'], /the options must be an object/],
  ])('refuses %j', (options, message) => expect(() => fakeUser(options)).toThrow(message));
});

describe('a counterexample', () => {
  test('has the values as they were chosen, and replays by its path', async () => {
    const subject = ({ user }) =>
      user(() => [{ step: 1 }, { step: -1 }]).pipe(
        rx.scan((sum, choice) => (choice.step += sum), 0),
        rx.map(sum => (sum === 2 ? 'bad' : sum)),
      );
    const result = await refuted({ user: fakeUser() }, subject);
    const move = { after: 0, choice: { step: 1 } };
    expect(result.counterexample).toEqual({ user: scriptedUser([move, move]) });
    expect(result.snippet.match(/choice: \{ step: 1 \}/g)).toHaveLength(2);
    expect(result.report).not.toMatch(/seeds|choose: \{ step: 2/);
    const { seed, path: casePath } = result;
    const again = await explore({ user: fakeUser() }, subject).check(neverBad, { seed, path: casePath });
    expect(again.counterexample).toEqual(result.counterexample);
  });

  class Remove {
    constructor(readonly id) {}
  }
  class Button {
    tagName = 'BUTTON';
    textContent = ' Remove\n';
  }
  test.each([
    ['instances', id => new Remove(id), { shownAs: 'Remove { id: 1 }' }],
    [
      'functions',
      id =>
        function remove() {
          return id;
        },
      { shownAs: 'remove', nth: 1 },
    ],
    ['handlers', id => ({ id, click: () => id }), { shownAs: '{ id: 1, click: click }' }],
    ['elements', () => new Button(), { shownAs: '<button>Remove</button>', nth: 1 }],
    ['equal objects', () => ({ text: 'milk' }), { choice: { text: 'milk' }, nth: 1 }],
  ])('tells %s apart that are made anew in each run', async (_, make, move) => {
    const subject = ({ user }) => {
      const offers = [0, 1, 2].map(make);
      return user(() => offers).pipe(rx.map(choice => (choice === offers[1] ? 'bad' : 'fine')));
    };
    const { counterexample } = await refuted({ user: fakeUser() }, subject);
    expect(counterexample.user.moves).toEqual([{ after: 0, ...move }]);
  });

  longTest('has the text that a real element had when it was chosen', async () => {
    const { document } = new (jest.requireActual('jsdom').JSDOM)().window;
    const subject = ({ user }) => {
      document.body.innerHTML = '<button>Play</button><input name="volume"><a id="top"></a>';
      return user(() => [...document.body.children]).pipe(
        rx.filter(element => element.tagName === 'BUTTON'),
        rx.map(button => (button.textContent = button.textContent === 'Play' ? 'Pause' : 'bad')),
      );
    };
    const { report } = await refuted({ user: fakeUser() }, subject);
    expect(report).toMatch(/choose: <button>Play<[^]*choose: <button>Pause</);
  });

  test('keeps the time of a move for which nothing was offered, if it must have that move', async () => {
    const subject = ({ user }) => {
      let offers = [];
      return user(() => offers).pipe(rx.mergeWith(rx.timer(3).pipe(rx.tap(() => (offers = ['bad'])))));
    };
    const { counterexample } = await refuted({ user: fakeUser({ minEvents: 2 }) }, subject, { ties: 'inputs-first' });
    expect(counterexample.user.moves.filter(move => 'choice' in move)).toHaveLength(1);
    expect(counterexample.user.moves.map(move => Object.keys(move).length).sort()).toEqual([1, 2]);
  });

  test('two users take turns in any order within a tick', async () => {
    const subject = ({ ann, bob }) =>
      rx
        .merge(
          ann(() => ['save']),
          bob(() => ['lock']),
        )
        .pipe(
          rx.timestamp(),
          rx.pairwise(),
          rx.map(([a, b]) =>
            a.value === 'lock' && b.value === 'save' && a.timestamp === b.timestamp ? 'bad' : 'fine',
          ),
        );
    const { snippet } = await refuted({ ann: fakeUser(), bob: fakeUser() }, subject, { inputOrder: 'any' });
    expect(snippet).toMatch(/inputOrder: \{ 0: \["bob", "ann"\] \}/);
  });
});

describe('a mistake in the test', () => {
  const checking = offered =>
    explore({ user: fakeUser() }, ({ user }) => user(offered).pipe(rx.catchError(() => rx.EMPTY))).check(anything, {
      seed: 1,
    });

  test.each([
    [['pay'], /argument of user must be a function.*called at each move/],
    [() => JSON.parse('{'), /offered function of user threw SyntaxError.*before any choice.*return \[\]/],
    [() => new Set(['pay']), /must be an array, but got Set.*Array\.from/],
    [async () => ['pay'], /must be an array, but got \[Promise\]/],
  ])('%p is an error with the cure', (offered, message) => expect(checking(offered)).rejects.toThrow(message));

  test('the error names the way to the state that has no list', async () => {
    const buttons = { cart: ['review'], review: ['paid'] };
    const run = runObservable({ user: script('review', 'paid', 'back') }, ({ user }) => {
      let page = 'cart';
      return user(() => buttons[page]).pipe(rx.tap(button => (page = button)));
    });
    await expect(run).rejects.toThrow(/after choosing "review", "paid" must be an array, but got undefined/);
  });

  test.each([
    [['unsubscribed-input'], user => (user(() => ['pay']), rx.EMPTY)],
    [['no-moves'], user => user(() => [])],
    [['no-moves'], user => user(() => ['pay']).pipe(rx.takeUntil(rx.of(1).pipe(rx.observeOn(rx.asapScheduler))))],
    [[], user => user(() => ['pay'])],
  ])('a check warns of %j', async (codes, use) => {
    const inputs = { user: fakeUser(), other: streamGen.events(fc.nat()) };
    const { warnings } = await forAllObservable(inputs, ({ user, other }) => rx.merge(use(user), other)).check(
      anything,
      { seed: 1, numRuns: 10 },
    );
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });

  test('a fixed run warns if all its choices were skipped', async () => {
    const run = await offering(script('pya'), () => ['pay']);
    expect(() => run.assert(neverBad, { warnings: 'fail' })).toThrow(/\[no-moves\] The input user never made a move/);
  });

  test('a property warns of a user without moves', async () => {
    const property = forAllObservable({ user: fakeUser({ minEvents: 1, maxEvents: 1 }) }, ({ user }) =>
      user(() => []),
    ).property(anything, { warnings: 'fail' });
    const { errorInstance } = await fc.check(property, { seed: 1, endOnFailure: true });
    expect(String(errorInstance)).toMatch(/no-moves/);
  });
});
