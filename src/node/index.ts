export { drawIn, keepIn } from './keep.js';
export { fromLog, readLog, type LogOptions } from './read-log.js';
export { recordTo } from './record.js';
