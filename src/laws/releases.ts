import { Subject } from 'rxjs';
import { always, and, implies, named } from '../logic/syntax/operators.js';
import type { Definition, LawLetter } from './definition.js';
import { RecordingSubscriber } from './recording-subscriber.js';
import { anyEnding, oneOf } from './script.js';

type Name = 'subscriber' | 'subscription';
type L = LawLetter<Name>;

/** An output that ends unsubscribes too, so the same is demanded then. */
export const releases: Definition<Name> = {
  meaning:
    'Unsubscribing at any moment, also from inside an emission, must release the source, the notifier and all timers.',
  cause:
    'The usual cause is a subscription or a timer that is not added to the teardown, or that is made after an emission without a look at subscriber.closed.',
  legend: 'The source emits the values of 0 ms while it is subscribed to.',
  glossary: { 'unsubscribe in next': 'unsubscribes from inside the next emission.' },

  phases: mayFail => [
    {
      values: 'burst',
      actions: oneOf(
        ['subscribe'],
        ['subscribe'],
        ['subscribe'],
        ['subscribe'],
        ['unsubscribe in next', 'subscribe'],
        ['subscribe', 'unsubscribe'],
      ),
    },
    { values: 'many', actions: oneOf([], ['unsubscribe'], ['unsubscribe in next'], ['unsubscribe in next']) },
    { values: 'few', actions: anyEnding(mayFail) },
    { values: 'few', actions: oneOf([], ['unsubscribe'], ['unsubscribe']) },
  ],

  outputs(harness) {
    const subscription = new Subject<string>();
    let isArmed = false;
    const unsubscribe = (): void => {
      subscription.next('unsubscribed');
      recorder.unsubscribe();
    };
    const recorder = new RecordingSubscriber(
      harness,
      harness.operator()(harness.source),
      () => isArmed && unsubscribe(),
    );
    harness.on('subscribe', () => recorder.subscribe());
    harness.on('unsubscribe', unsubscribe);
    harness.on('unsubscribe in next', () => (isArmed = true));
    return { subscriber: recorder.seen, subscription };
  },

  formula: () =>
    always(
      implies(
        named<L>('the subscription is over', l => !!(l.latest.output.subscription ?? l.ended.output.subscriber)),
        and(
          named<L>('the source is released', l => l.subscribers.source === 0),
          named<L>('the notifier is released', l => l.subscribers.notifier === 0),
          named<L>('no timer is pending', l => l.timers === 0),
        ),
      ),
    ),
};
