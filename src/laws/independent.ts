import { filter } from 'rxjs';
import { always, and, named } from '../logic/syntax/operators.js';
import { actAlike, type Definition, type LawLetter } from './definition.js';
import { RecordingSubscriber } from './recording-subscriber.js';
import { anyEnding, oneOf } from './script.js';

type Name = 'first' | 'firstAlone' | 'second' | 'secondAlone';

/** Two subscriptions to one operator, each beside a subscription to a fresh one that is made at the same moment. */
export const independent: Definition<Name> = {
  meaning: 'A second subscription, at the same time or afterwards, must act as that of a fresh operator does.',
  cause: 'The usual cause is state that is made once for the operator or its source, and not for each subscription.',
  legend:
    'first and second share one operator; firstAlone and secondAlone each have a fresh one. Each subscription gets ' +
    'the values of 0 ms at once.',
  glossary: { 'pipe another source': 'gives the second ones only every other value.' },

  phases(mayFail) {
    const ending = mayFail ? 'fail source' : 'complete source';
    const second = 'subscribe second';
    return [
      { values: 'burst', actions: oneOf(['subscribe'], ['subscribe'], ['pipe another source', 'subscribe']) },
      { values: 'many', actions: oneOf([], [second], ['unsubscribe first'], ['complete source'], [ending]) },
      {
        values: 'few',
        actions: oneOf([second], ['unsubscribe first', second], ['complete source', second], [ending, second]),
      },
      { values: 'few', actions: oneOf([], [], ['unsubscribe first'], ['unsubscribe second']) },
      { values: 'few', actions: anyEnding(mayFail) },
    ];
  },

  outputs(harness) {
    const { source } = harness;
    const operator = harness.operator();
    const piped = operator(source);
    const first = new RecordingSubscriber(harness, piped);
    const firstAlone = new RecordingSubscriber(harness, harness.operator()(source));
    const second = new RecordingSubscriber(harness, piped);
    const secondAlone = new RecordingSubscriber(harness, harness.operator()(source));
    harness.on('pipe another source', () => {
      const another = source.pipe(filter((_, index) => index % 2 === 1));
      second.output = operator(another);
      secondAlone.output = harness.operator()(another);
    });
    harness.on('subscribe', () => {
      first.subscribe();
      firstAlone.subscribe();
    });
    harness.on('unsubscribe first', () => {
      first.unsubscribe();
      firstAlone.unsubscribe();
    });
    // Two phases may ask for it.
    const once = harness.on('subscribe second', () => {
      once.unsubscribe();
      second.subscribe();
      secondAlone.subscribe();
    });
    harness.on('unsubscribe second', () => {
      second.unsubscribe();
      secondAlone.unsubscribe();
    });
    return { first: first.seen, firstAlone: firstAlone.seen, second: second.seen, secondAlone: secondAlone.seen };
  },

  formula: () =>
    always(
      and(
        named<LawLetter<Name>>('second acts as secondAlone', l => actAlike(l, 'second', 'secondAlone')),
        named<LawLetter<Name>>('first acts as firstAlone', l => actAlike(l, 'first', 'firstAlone')),
      ),
    ),
};
