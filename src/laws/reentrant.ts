import { Subject, takeUntil, type Observable } from 'rxjs';
import type { Formula } from '../logic/syntax/formula.js';
import { always, eventually, implies, named, once, or } from '../logic/syntax/operators.js';
import { isObject } from '../values/kinds.js';
import { actAlike, type Definition, type LawLetter } from './definition.js';
import type { LawHarness } from './harness.js';
import { RecordingSubscriber } from './recording-subscriber.js';
import { oneOf } from './script.js';

type Name = 'fedInside' | 'fedJustAfter' | 'notFed';

/** A subscriber with a source of its own, into which it feeds one value in or after an emission. */
function feeding(harness: LawHarness, when: 'inside' | 'after' | 'never'): Observable<unknown> {
  const [source, notifier] = [new Subject<unknown>(), new Subject<number>()];
  // A subject that has completed would send `repeat()` round for ever.
  const completion = new Subject<void>();
  const armed: unknown[] = [];
  const due: unknown[] = [];
  const feed = (): void => due.splice(0).forEach(value => source.next(value));
  const recorder = new RecordingSubscriber(
    harness,
    harness.operator(notifier)(source.pipe(takeUntil(completion))),
    () => {
      if (armed.length === 0) return;
      due.push(...armed.splice(0));
      if (when === 'inside') feed();
      // An emission from a timer or a promise has no step of ours to follow.
      else void Promise.resolve().then(feed);
    },
  );
  harness.lifetime.add(
    harness.inputs.source.subscribe(value => {
      source.next(value);
      feed();
    }),
  );
  harness.lifetime.add(
    harness.inputs.notifier.subscribe(value => {
      notifier.next(value);
      feed();
    }),
  );
  harness.onEach(action => {
    if (action === 'subscribe') recorder.subscribe();
    if (action === 'complete source') completion.next();
    if (typeof action === 'object' && when !== 'never') armed.push(action.feedBack);
  });
  return recorder.seen;
}

/**
 * A value is lost if it makes no difference to the output. That needs no knowledge of what the operator makes of its
 * values, and lets it put a reentrant one in another order, batch or tick.
 */
export const reentrant: Definition<Name> = {
  meaning: 'A value that the subscriber feeds back must not be lost, if one fed back just afterwards gets through.',
  cause: 'The usual cause is state that is reset after an emission, and not before it.',
  legend:
    'The feedBack value goes into the source inside the next emission for fedInside, just after that for fedJustAfter, and never for notFed.',

  phases: (_, values) => [
    { values: 'none', actions: oneOf(['subscribe']) },
    { values: 'few', actions: values.map(feedBack => [{ feedBack }]) },
    { values: 'many', actions: oneOf([], ['complete source']) },
  ],

  outputs: harness => ({
    fedInside: feeding(harness, 'inside'),
    fedJustAfter: feeding(harness, 'after'),
    notFed: feeding(harness, 'never'),
  }),

  formula() {
    const shows = (name: Name): Formula<LawLetter<Name>> =>
      named<LawLetter<Name>>(`${name} differs from notFed`, l => !actAlike(l, name, 'notFed'));
    const isKept = or(once(shows('fedInside')), eventually(shows('fedInside')));
    // As a premise, the value's tick is always among those that the timeline shows.
    const isArmed = named<LawLetter<Name>>('a value is to be fed back', l => l.input.actions.some(isObject));
    return always(implies(isArmed, always(implies(shows('fedJustAfter'), isKept))));
  },
};
