import { CALL_EVENTS, type EventTypes } from '../core/event-types.js';

/** What can happen at a fake connection. */
export const EVENTS = {
  ...CALL_EVENTS,
  opened: { look: 'call', label: 'open' },
  received: { look: 'record', label: 'message', field: 'message', role: 'answer', tally: 'messages' },
  sent: { look: 'call', label: 'send', field: 'message', role: 'action' },
  lost: { look: 'error', label: 'lost send', field: 'message', role: 'action' },
  closed: { look: 'complete', label: 'close', field: 'code', opens: -1 },
  disconnected: { look: 'complete', label: 'close event' },
} satisfies EventTypes<string>;

/** Their names. */
export type ConnectionEvent = keyof typeof EVENTS;
