// Races that leave a client and its server in disagreement, until a later change repairs it.
import * as fc from 'fast-check';
import { fakeServer, rules, streamGen } from 'rxjs-ltl';
import { clicks, component, race } from './race';

interface Ticket {
  status: string;
  version: number;
}

const tickets = fakeServer(
  (): Ticket => ({ status: 'new', version: 0 }),
  (status: string, ticket, push: (changed: Ticket) => void) => {
    ticket.status = status;
    ticket.version++;
    push(ticket);
    return ticket;
  },
);

/** Pushes are ignored during a save, so a colleague's change just after ours is never shown. */
export const pushDuringSave = race(2, (isFixed, search, options) =>
  search(
    { mine: streamGen.events(fc.constantFrom('open', 'done')), theirs: clicks, tickets },
    ({ mine, theirs, tickets }, { watch }) => ({
      stored: watch(() => tickets.state.status),
      shown: component<string>((on, emit) => {
        let version = 0;
        let saves = 0;
        const show = (ticket: Ticket): void => {
          if (ticket.version <= version) return;
          version = ticket.version;
          emit(ticket.status);
        };
        emit('new');
        on(tickets.pushes, ticket => (isFixed || saves === 0) && show(ticket));
        on(theirs, () => on(tickets('blocked'), () => undefined));
        on(mine, status => {
          saves++;
          on(tickets(status), ticket => {
            saves--;
            show(ticket);
          });
        });
      }),
    }),
  ).check(
    rules.settles(
      l => l.latest.output.shown,
      l => l.latest.output.stored,
    ),
    options,
  ),
);

const cart = fakeServer(
  () => ({ hasItem: false }),
  (hasItem: boolean, state) => (state.hasItem = hasItem),
);

/** A removal waits for the addition in flight, and is still sent although the item was added again. */
export const queuedRemoval = race(3, (isFixed, search, options) =>
  search({ add: clicks, remove: clicks, cart }, ({ add, remove, cart }, { watch }) => ({
    stored: watch(() => cart.state.hasItem),
    shown: component<boolean>((on, emit) => {
      let inFlight: boolean | undefined;
      let queued: boolean | undefined;
      const send = (hasItem: boolean | undefined): void => {
        inFlight = hasItem;
        queued = undefined;
        if (hasItem !== undefined) on(cart(hasItem), () => send(queued));
      };
      const change = (hasItem: boolean): void => {
        emit(hasItem);
        if (inFlight === undefined) send(hasItem);
        else if (isFixed || !(hasItem && inFlight)) queued = hasItem;
      };
      emit(false);
      on(add, () => change(true));
      on(remove, () => change(false));
    }),
  })).check(
    rules.settles(
      l => l.latest.output.shown,
      l => l.latest.output.stored,
    ),
    options,
  ),
);
