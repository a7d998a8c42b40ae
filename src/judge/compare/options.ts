/** What `by` may be. */
export const WAYS_TO_COMPARE = ['events', 'settled'] as const;

/** What `ignore` may have. */
export const IGNORABLE = ['order-in-tick', 'calls', 'subscribers'] as const;

/** What has to be the same in two subjects. */
export interface Sameness {
  /**
   * `'events'`, the default: every value, ending, call and cancellation, with its time.
   * `'settled'`: only the last value and the ending of each output, once nothing is left to do.
   */
  readonly by: (typeof WAYS_TO_COMPARE)[number];
  /** What may differ under `'events'`: the order of one stream's events within a tick, the calls to fakes, or which inputs are still subscribed to at the end. */
  readonly ignore: readonly (typeof IGNORABLE)[number][];
}
