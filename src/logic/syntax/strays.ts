/**
 * Set when a formula about other instants is built, and cleared when a predicate starts or an evaluation ends.
 * `records.every(record => eventually(...))` compiles, and is always true; this is how it is caught.
 */
export const strays = { built: false };
