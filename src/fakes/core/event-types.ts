/** One entry in a list of a fake's activity. */
export type Entry = Readonly<Record<string, unknown>>;

/** The fields that only some entries of a list have, or that a rule may ask of the entries of several lists at once. */
export const SOMETIMES_IN_ENTRY = ['request', 'response', 'message', 'error', 'status', 'code', 'reason'];

/** All that the library knows of one type of event at a fake. */
export interface EventType {
  /** How a timeline draws it. */
  readonly look: 'call' | 'record' | 'complete' | 'error';
  /** What a timeline says: a verb, which the number of the call follows, or a function that gives all the words. */
  readonly label: string | ((entry: Entry) => string);
  /** The field that has its value. */
  readonly field?: 'request' | 'response' | 'message' | 'error' | 'code';
  /** Set if the entries of its list are the user's values themselves, and not records about a call. */
  readonly isValue?: boolean;
  /** How it changes the number of open calls. */
  readonly opens?: 1 | -1;
  /** An action counts as the subject's behaviour, as its output does. An answer is what the subject would pass on. */
  readonly role?: 'action' | 'answer';
  /** Rules see it, but a tick's `events` and timelines leave it out, since an output shows the same. */
  readonly isUnlisted?: true;
  /** What `explored` counts it among. */
  readonly tally?: 'failures' | 'cancellations' | 'messages';
  /** The user's function that returned its value. */
  readonly returnedBy?: string;
}

/** The types of a fake's events, by the names of their lists in a letter. */
export type EventTypes<Name extends string> = Readonly<Record<Name, EventType>>;

/** The events of every fake that has calls. */
export const CALL_EVENTS = {
  started: { look: 'call', label: 'call', field: 'request', opens: 1, role: 'action' },
  failed: { look: 'error', label: 'fail', field: 'error', opens: -1, tally: 'failures' },
  cancelled: { look: 'complete', label: 'cancel', opens: -1, tally: 'cancellations' },
} satisfies EventTypes<string>;
