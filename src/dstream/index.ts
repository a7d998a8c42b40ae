export { discretize, print, queueStream, records } from './conversions.js';
export { eventWindow, sessionWindow } from './event-time/operators.js';
export type { EventTimeOptions, EventWindow, KeyedEventWindow } from './event-time/types.js';
export {
  combineByKey,
  countByValue,
  flatMapValues,
  groupByKey,
  keys,
  mapToPair,
  mapValues,
  reduceByKey,
  values,
} from './keyed.js';
export { count, filter, flatMap, map, reduce, transform } from './per-batch.js';
export type { Window } from './sliding.js';
export { mapWithState, stateSnapshots, updateStateByKey, type State, type StateOptions } from './state.js';
export { cogroup, fullOuterJoin, join, leftOuterJoin, rightOuterJoin, transformWith, union } from './two-streams.js';
export type { DStream, DStreamOperator } from './types.js';
export {
  countByValueAndWindow,
  countByWindow,
  groupByKeyAndWindow,
  reduceByKeyAndWindow,
  reduceByWindow,
  window,
} from './windows.js';
