export { at, containsRecord, now, passes, sameRecords, sameSet, solved } from './syntax/atoms.js';
export { explain } from './explanation/explain.js';
export { formatFormula } from './syntax/format.js';
export type { Formula, FormulaLike, Predicate, Timeout, Truth } from './syntax/formula.js';
export { rules } from './rules/index.js';
export { evaluate, monitor, type MonitorOptions } from './monitor.js';
export { nextForm, safeWordLength } from './syntax/next-form.js';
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
} from './syntax/operators.js';
export type { Cause, Moment, Verdict } from './explanation/verdict.js';
