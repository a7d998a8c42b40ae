// Compiled, never run: each line either type-checks, or is marked as an error that must occur.
import type { Observable } from 'rxjs';
import { always, explore, fakeUser, runObservable, scriptedUser, type User } from 'rxjs-ltl';
import { typeOf } from './type-of';

type Button = 'pay' | 'back';
declare const buttons: readonly Button[];
const subject = ({ user }: { user: User<Button> }): Observable<Button> => user(() => buttons);

void explore({ user: fakeUser<Button>(), untyped: fakeUser() }, ({ user, untyped }) => {
  typeOf(user(() => buttons)).is<Observable<Button>>();
  typeOf(untyped(() => [{ id: 1 }])).is<Observable<{ id: number }>>();
  // @ts-expect-error: it is no button
  user(() => ['help']);
  // @ts-expect-error: the offers come from a function
  user(buttons);
  return user(() => buttons);
}).assert(
  always(
    l =>
      typeOf(l.services.user.chosen).is<readonly Button[]>() &&
      typeOf(l.latest.services.user.chosen).is<Button | undefined>() &&
      typeOf(l.services.untyped.chosen).is<readonly unknown[]>(),
  ),
);

void explore({ user: fakeUser<Button>() }, subject)
  .check(always(l => l.output.length < 2))
  .then(({ counterexample }) => typeOf(counterexample!.user.moves[0].choice).is<Button | undefined>());

// Printed tests fit a typed subject.
void runObservable({ user: scriptedUser([{ after: 0, choice: 'pay' }, { after: 1 }]) }, subject);
void runObservable({ user: scriptedUser([{ after: 0, shownAs: 'remove', nth: 1 }]) }, subject);

// @ts-expect-error: a user has no values to repeat
fakeUser({ repeats: true });
