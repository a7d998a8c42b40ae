export { at, containsRecord, now, passes, sameRecords, sameSet, solved } from './atoms.js';
export { explain } from './explain.js';
export { formatFormula } from './format.js';
export type { Formula, FormulaLike, Predicate, Timeout, Truth } from './formula.js';
export { evaluate, monitor, type MonitorOptions } from './monitor.js';
export { nextForm, safeWordLength } from './next-form.js';
export {
  always,
  and,
  bind,
  consume,
  eventually,
  everyRecord,
  historically,
  implies,
  named,
  next,
  not,
  once,
  or,
  previous,
  release,
  since,
  soFar,
  someRecord,
  until,
} from './operators.js';
export type { Cause, Moment, Verdict } from './verdict.js';
