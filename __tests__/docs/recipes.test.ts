import * as ts from 'typescript';
import { recordsOf } from '../support/inputs';
import { seedsUpTo } from '../support/long-run';
import { pages } from '../support/pages';

const { code } = pages.find(({ name }) => name === 'docs/recipes.md');

/** The result of a recipe's test, with a fault planted in it. */
function checkFaulty(name, right, wrong, seed) {
  expect(code).toContain(right);
  const faulty = code.replace(right, wrong).replaceAll('.assert(', '.check(');
  const { outputText } = ts.transpileModule(faulty, { compilerOptions: { module: 'commonjs', target: 'es2022' } });
  const tests = new Map();
  new Function('require', 'exports', 'test', outputText)(jest.requireActual, {}, tests.set.bind(tests));
  jest.replaceProperty(process, 'env', { ...process.env, RXJS_LTL_SEED: String(seed) });
  return tests.get(name)();
}

afterEach(() => jest.restoreAllMocks());

test.each(seedsUpTo(50))('the sessions find a switchMap, and shrink to five actions, on seed %i', async seed => {
  const { counterexample } = await checkFaulty(
    'overlapping sessions',
    'mergeMap(({ user })',
    'switchMap(({ user })',
    seed,
  );
  const actions = recordsOf(counterexample).map(({ did }) => did);
  expect(actions.sort()).toEqual(['buy', 'login', 'login', 'logout', 'logout']);
});

test.each(seedsUpTo(50))('the orders find a concatMap, and shrink to two orders, on seed %i', async seed => {
  const { counterexample } = await checkFaulty('orders with their payments', 'mergeMap(order', 'concatMap(order', seed);
  const [first, second, ...payments] = recordsOf(counterexample);
  expect(payments).toEqual([second, first].map(({ id }) => ({ id, is: 'payment' })));
});
