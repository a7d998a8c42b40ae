import ky from 'ky';

const shop = ky.create({ baseUrl: 'http://localhost/', retry: { methods: ['post'], limit: 3 } });

/** Pays for an order. The key lets the server tell a retry from a second payment. */
export const pay = (order: number): Promise<unknown> =>
  shop.post('charges', { json: { order }, headers: { 'Idempotency-Key': crypto.randomUUID() } }).json();

/** The same without a key. */
export const faultyPay = (order: number): Promise<unknown> => shop.post('charges', { json: { order } }).json();
