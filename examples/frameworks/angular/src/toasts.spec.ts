import * as fc from 'fast-check';
import { always, and, explore, implies, named, once, or, streamGen, type LetterOf } from 'rxjs-ltl';
import { testBed } from 'rxjs-ltl/angular';
import { FaultyToasts, Toasts } from './toasts';

const calls = streamGen.calls({ show: [fc.constantFrom('Saved', 'Sent')], dismiss: [] });

const showing = (Tested: typeof Toasts) =>
  explore(calls, (calls, context) => {
    const toasts = testBed(context).inject(Tested);
    context.drive(toasts, calls);
    return context.watch(toasts.current);
  });

type Showing = LetterOf<ReturnType<typeof showing>>;

const isShown = (l: Showing) => l.input.at(-1)?.method === 'show';
const visible = named<Showing>('visible', l => l.latest.output !== undefined);
const staysThreeSeconds = always<Showing>(
  and(
    implies(
      isShown,
      always(
        or(visible, l => l.latest.input?.method === 'dismiss'),
        { ms: 2999 },
      ),
    ),
    implies(visible, once(isShown, { ms: 2999 })),
  ),
);

test('a message stays for three seconds, unless it is dismissed', () =>
  showing(Toasts).assert(staysThreeSeconds, { seed: 1, warnings: 'fail' }));

test('the timer of one message hides the next', async () => {
  const { report } = await showing(FaultyToasts).check(staysThreeSeconds, { seed: 1 });
  expect(report).toContain('"visible"');
});
