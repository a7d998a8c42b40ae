/** Truth values as numbers in Kleene's order, so that `and` is the minimum and `or` the maximum. */
export type Level = 0 | 1 | 2;
