import * as fc from 'fast-check';
import { map, switchMap, type Observable } from 'rxjs';
import {
  compare,
  fakeService,
  prefixOf,
  rules,
  scriptedService,
  streamGen,
  type CheckResult,
  type Prefix,
} from 'rxjs-ltl';
import { typeOf } from './type-of';

const query = streamGen.events(fc.string());
const api = fakeService((text: string) => text.length);

export async function singleInput(): Promise<void> {
  const result = await compare(
    query,
    input => input.pipe(map(text => text.length)),
    async (input, { watch }) => {
      typeOf(input).is<Observable<string>>();
      return watch(() => 1);
    },
  ).check({ mustReach: { long: l => l.output.some(length => length > 3) } });
  typeOf(result).is<CheckResult<Prefix<string>>>();
}

export async function namedInputs(): Promise<void> {
  await compare(
    { query, api },
    ({ query, api }) => ({ lengths: query.pipe(switchMap(api)) }),
    ({ query, api }) => ({ lengths: query.pipe(switchMap(text => api.promise(text))) }),
    { by: 'events', ignore: ['calls', 'order-in-tick'], inputOrder: 'any' },
  ).assert({
    mustReach: {
      both: l => {
        typeOf(l.output.lengths).is<readonly number[]>();
        return l.services.api.open > 1 && l.input.query.includes('a');
      },
    },
  });
}

export async function fixedInputs(): Promise<void> {
  const lengths = (input: Observable<string>) => input.pipe(map(text => text.length));
  await compare([['a'], []], lengths, input => input.pipe(map(text => text.length))).assert();
  await compare([], lengths, lengths).assert();
  await compare([[]], lengths, lengths).assert();
  await compare(
    { query: prefixOf({ 3: ['a'] }), other: [], api: scriptedService((text: string) => text.length, []) },
    ({ query, api }) => query.pipe(switchMap(api)),
    ({ query }: { query: Observable<string>; other: Observable<number> }) => lengths(query),
  ).assert();
}

export function mistakes(): void {
  const same = (input: Observable<string>) => input;
  // @ts-expect-error the subject takes other values than the input has
  compare(query, same, (input: Observable<number>) => input);
  // @ts-expect-error a subject returns observables
  compare(query, same, () => 5);
  // @ts-expect-error two subjects are needed
  compare(query, same);
  // @ts-expect-error no such way to compare
  compare(query, same, same, { by: 'values' });
  // @ts-expect-error timers are never compared
  compare(query, same, same, { ignore: ['timers'] });
  // @ts-expect-error it takes no rule
  void compare(query, same, same).assert(rules.never(() => true));
}
