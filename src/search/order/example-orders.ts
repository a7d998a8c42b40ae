import type { Case } from '../../run/case.js';
import type { CaseFactory } from '../case-factory.js';
import type { Cases } from '../sources/source.js';
import { drawOrder } from './draw-order.js';
import { simplerOrders } from './shrink-order.js';

const ORDERS_OF_AN_EXAMPLE = 40;

/** Tries simpler orders of a failing case, so that the last to fail is the simplest. */
function* shrinkOrder(failing: Case): Cases {
  for (const order of failing.order ? simplerOrders(failing.order) : []) {
    const tried = { ...failing, order };
    if ((yield tried)?.status === 'failed') return yield* shrinkOrder(tried);
  }
}

/** An example in other orders, up to one that fails. They are the same for every seed. */
export function* otherOrders(example: Case, factory: CaseFactory): Cases {
  for (let index = 0; index < ORDERS_OF_AN_EXAMPLE; index++) {
    const settings = factory.settingsWith(factory.choosesTies && index >= ORDERS_OF_AN_EXAMPLE / 2);
    const tried = { ...example, settings, order: drawOrder(example.input, index) };
    if ((yield tried)?.status === 'failed') return yield* shrinkOrder(tried);
  }
}
