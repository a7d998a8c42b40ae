/** How many times further than its bounds a case goes while its verdict is not true. */
export const OVERTIME_FACTOR = 10;

const BUSY_TICKS = 200;

/** How many steps, busy ticks or timer firings each input record explains. */
export const ALLOWANCE_PER_RECORD = 10;

/** The default of `maxBusyTicks`. */
export const defaultBusyTicks = (inputRecords: number): number => BUSY_TICKS + ALLOWANCE_PER_RECORD * inputRecords;
