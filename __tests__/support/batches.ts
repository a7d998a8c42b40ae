import { from } from 'rxjs';

/** What the operators make of some batches. The batches are frozen, so that an operator cannot change them. */
export function through(batches, ...operators) {
  const emitted = [];
  const errors = [];
  from(batches.map(batch => Object.freeze(batch)))
    .pipe(...operators)
    .subscribe({ next: batch => emitted.push(batch), error: error => errors.push(error) });
  if (errors.length > 0) throw errors[0];
  return emitted;
}

export const add = (a, b) => a + b;
export const subtract = (a, b) => a - b;
