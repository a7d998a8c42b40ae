import * as fc from 'fast-check';
import { always, and, eventually, explore, fakeHttp, implies, named, soFar, streamGen, type LetterOf } from 'rxjs-ltl';
import { Draft, FaultyDraft } from './draft';

const calls = streamGen.calls({ edit: [fc.constantFrom('a', 'b', 'c')], save: [] });
const server = fakeHttp(({ body }) => body, { failures: false });

const editing = (Tested: typeof Draft) =>
  explore({ calls, server }, ({ calls, server }, { drive, watch }) => {
    const draft = new Tested(server.fetch);
    drive(draft, calls);
    return { saved: watch(() => draft.saved) };
  });

type Editing = LetterOf<ReturnType<typeof editing>>;

const serverHasLastEdit = soFar(
  (l: Editing) => [
    ...l.input.calls.flatMap(call => (call.method === 'edit' ? [{ at: 'client', text: call.args[0] }] : [])),
    ...l.services.server.answered.map(call => ({ at: 'server', text: call.response })),
  ],
  texts => texts.findLast(({ at }) => at === 'client')?.text === texts.findLast(({ at }) => at === 'server')?.text,
);
const saved = named<Editing>('saved', l => l.latest.output.saved === true);
const losesNothing = always(
  and(eventually(saved), implies(saved, named('the server has the last edit', serverHasLastEdit))),
);

test('a draft gets saved, and says so only when it is', () =>
  editing(Draft).assert(losesNothing, { seed: 1, warnings: 'fail' }));

test('an edit during a request is lost', async () => {
  const { report } = await editing(FaultyDraft).check(losesNothing, { seed: 1 });
  expect(report).toContain('"the server has the last edit"');
});
