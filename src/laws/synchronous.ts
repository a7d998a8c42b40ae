import { always, named } from '../logic/syntax/operators.js';
import { actAlike, type Definition, type LawLetter } from './definition.js';
import { RecordingSubscriber } from './recording-subscriber.js';
import { anyEnding } from './script.js';

type Name = 'duringSubscribe' | 'justAfter';

/** Two operators get the same opening burst, one while it subscribes and one when it has. */
export const synchronous: Definition<Name> = {
  meaning: 'A source that emits while being subscribed to must act as one that emits the same burst just afterwards.',
  cause:
    'The usual cause is that the operator subscribes to its source before it has set up the rest, such as an inner subject.',
  legend:
    'duringSubscribe gets all that the source does at 0 ms while it subscribes, as from of(1, 2, 3); justAfter gets it when subscribe has returned.',

  phases: mayFail => [
    { values: 'longBurst', actions: anyEnding(mayFail).map(ending => [...ending, 'subscribe']) },
    { values: 'few', actions: anyEnding(mayFail) },
  ],

  outputs(harness) {
    const during = new RecordingSubscriber(harness, harness.operator()(harness.source));
    const after = new RecordingSubscriber(harness, harness.operator()(harness.source));
    harness.on('subscribe', () => {
      during.subscribe('during');
      after.subscribe('after');
    });
    return { duringSubscribe: during.seen, justAfter: after.seen };
  },

  formula: () =>
    always(
      named<LawLetter<Name>>('duringSubscribe acts as justAfter', l => actAlike(l, 'duringSubscribe', 'justAfter')),
    ),
};
