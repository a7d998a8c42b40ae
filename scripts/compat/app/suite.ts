import { eventually } from 'rxjs-ltl';
import 'rxjs-ltl/jest';
import { verify } from './property.js';

test('properties pass and fail as they should', async () => expect(await verify()).toBe('verified'), 60_000);

test('the matchers are there', () => expect([1, 2]).toSatisfyFormula(eventually(n => n === 2)));
