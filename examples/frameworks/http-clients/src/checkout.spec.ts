import * as fc from 'fast-check';
import { mergeMap } from 'rxjs';
import { explore, fakeHttp, rules, streamGen } from 'rxjs-ltl';
import { expect, test } from 'vitest';
import { faultyPay, pay } from './checkout.js';

const orders = streamGen.numbered(streamGen.events(fc.constant('book'), { maxEvents: 5 }));
const shop = fakeHttp(
  ({ body, headers }, { charged, keys }) => {
    const key = headers['idempotency-key'];
    if (!keys.has(key)) charged.push((body as { order: number }).order);
    if (key !== undefined) keys.add(key);
    return { paid: true };
  },
  { state: () => ({ charged: [] as number[], keys: new Set<string>() }) },
);

const checkPaying = (subject: typeof pay) =>
  explore({ orders, shop }, ({ orders, shop }, { watch }) => ({
    receipts: orders.pipe(mergeMap(({ id }) => subject(id).catch(() => 'failed'))),
    extraCharges: watch(() => shop.state.charged.length - new Set(shop.state.charged).size),
  })).check(
    rules.never(l => l.output.extraCharges.some(count => count > 0)),
    { seed: 1, warnings: 'fail' },
  );

test("ky's retries charge no order twice", async () => expect((await checkPaying(pay)).passed).toBe(true));

test('without a key they do', async () =>
  expect((await checkPaying(faultyPay)).report).toContain('call #1: POST /charges { order: 0 }'));
