import * as fc from 'fast-check';
import { always, eventually, explore, fakeService, implies, named, streamGen, type LetterOf } from 'rxjs-ltl';
import { createStore, faultyLoadProfile, loadProfile, type ProfileEpic } from './profile';

const calls = streamGen.calls({ dispatch: [fc.record({ type: fc.constant('select'), id: fc.nat(3) })] });
const nameOf = fakeService((id: number) => `user ${id}`, { errors: fc.constant(new Error('503')) });

const profile = (epic: ProfileEpic) =>
  explore({ calls, nameOf }, ({ calls, nameOf }, { drive, watch }) => {
    const store = createStore(epic, { nameOf });
    drive(store, calls);
    return watch(store.getState);
  });

const loadingEnds = always<LetterOf<ReturnType<typeof profile>>>(
  implies(
    l => l.latest.output?.loading === true,
    eventually(named('loading ends', l => l.latest.output?.loading === false)),
  ),
);

test('loading ends', () => profile(loadProfile).assert(loadingEnds, { seed: 1, warnings: 'fail' }));

test('an epic that catches outside switchMap is deaf after a failure', async () => {
  const { report } = await profile(faultyLoadProfile).check(loadingEnds, { seed: 1 });
  expect(report).toContain('"loading ends" should have held');
  expect(report).toContain('fail #0');
});
