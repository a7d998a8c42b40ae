import type { Outcome } from '../../judge/judge.js';
import type { Case } from '../../run/case.js';
import type { CaseFactory } from '../case-factory.js';
import { drawOrder } from './draw-order.js';
import { simplerOrders } from './shrink-order.js';

const ORDERS_OF_AN_EXAMPLE = 40;

/** Tries simpler orders of a failing example, and gives the simplest that fails. */
export function* withSimplestOrder(failing: Case): Generator<Case, Case, Outcome | undefined> {
  for (const order of failing.order ? simplerOrders(failing.order) : []) {
    const tried = { ...failing, order };
    if ((yield tried)?.status === 'failed') return yield* withSimplestOrder(tried);
  }
  return failing;
}

/** An example in other orders. They are the same for every seed. */
export function* ordersOfExample(example: Case, factory: CaseFactory): Generator<Case> {
  for (let index = 0; index < ORDERS_OF_AN_EXAMPLE; index++) {
    const settings = factory.settingsWith(factory.choosesTies && index >= ORDERS_OF_AN_EXAMPLE / 2);
    yield { ...example, settings, order: drawOrder(example.input, index) };
  }
}
