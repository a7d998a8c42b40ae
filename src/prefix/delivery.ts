/** What a bad network did with a record. Delays are in ticks. */
export type Delivery =
  /** Stands for a record of its tick's batch: the first copy to come, or a further one. */
  | { readonly kind: 'arrived' | 'duplicate'; readonly delay: number }
  /** Stands where a record was sent that comes in a later tick, or never. */
  | { readonly kind: 'delayed'; readonly delay: number; readonly record: unknown }
  | { readonly kind: 'dropped'; readonly record: unknown };

/** A record that came when it was sent. */
export const ON_TIME: Delivery = { kind: 'arrived', delay: 0 };

/** Whether the subject gets a record there. */
export function isArrival(delivery: Delivery): delivery is Extract<Delivery, { kind: 'arrived' | 'duplicate' }> {
  return delivery.kind === 'arrived' || delivery.kind === 'duplicate';
}

/** Whether anything went wrong. */
export function isFault(delivery: Delivery): boolean {
  return delivery.kind !== 'arrived' || delivery.delay > 0;
}
