/** The records whose times are from `start` up to, but not including, `end`. */
export interface EventWindow<T> {
  readonly start: number;
  readonly end: number;
  /** In order of arrival. There is at least one. */
  readonly records: readonly T[];
}

/** A window of the records that have one key. */
export interface KeyedEventWindow<T, K> extends EventWindow<T> {
  readonly key: K;
}

/** The options that `eventWindow` and `sessionWindow` share. Durations are in the unit of the records' times. */
export interface EventTimeOptions<T> {
  /** How long to wait for records: a window closes once a record's time is this far past its end. */
  delay: number;
  /** Gives each key windows of its own. Keys compare by value. */
  key?: (record: T) => unknown;
  /** Called with each record that comes after its windows have closed. Without it, those records are dropped. */
  onLate?: (record: T) => void;
}

/** The open windows of one subscription. The watermark is the time up to which windows are closed. */
export interface OpenWindows<T> {
  readonly isEmpty: boolean;
  /** Puts a record in its open windows. Returns false if it is late. */
  add(record: T, time: number, key: unknown, watermark: number): boolean;
  /** Removes the windows that end at or before the watermark, and returns them by start, then end, then arrival. */
  close(watermark: number): KeyedEventWindow<T, unknown>[];
}
