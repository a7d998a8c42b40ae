/* global test */
test('throughput inside jest', () => require('./throughput.cjs')('In jest'), 600_000);
