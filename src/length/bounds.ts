/** How many times further than its bounds a case is extended. */
export const EXTENSION_FACTOR = 10;

/** A subject with a periodic timer gets one part in this many of `maxQuietTicks`. */
export const PERIODIC_SHARE = 5;

const BUSY_TICKS = 200;

/** How many steps, busy ticks or timer firings each input record explains. */
export const WORK_PER_RECORD = 10;

/** The default of `maxBusyTicks`. */
export const defaultBusyTicks = (inputRecords: number): number => BUSY_TICKS + WORK_PER_RECORD * inputRecords;
