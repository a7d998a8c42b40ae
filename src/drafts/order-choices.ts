/** What lies between two events of a tick: so many microtasks, which may be none, or the end of the task. */
export type Separation = number | 'task';

/** What was chosen for one event. It has an effect only if the event shares its tick. */
export interface EventChoice {
  /** Of the next events of all inputs, the one with the lowest rank goes first; at a draw, that of the first key. */
  readonly rank: number;
  /** What lies between it and the event before it. */
  readonly separation: Separation;
}

/** The choices for one stream, or for a fake that acts by itself. */
export interface InputChoices {
  readonly events: readonly EventChoice[];
  readonly ending: EventChoice;
}

/**
 * What `inputOrder: 'any'` chose for a case, by the names of its inputs. The choices belong to events and not to
 * ticks, so they keep their meaning while shrinking moves events and drops others.
 */
export type OrderChoices = ReadonlyMap<string, InputChoices>;

/** The choice that, made for every event, gives the declared order. */
export const AS_DECLARED: EventChoice = { rank: 0, separation: 0 };
