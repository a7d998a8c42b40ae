import { escapeControls } from '../../printing/print.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `no-moves`, for each user that had moves to make and made none. */
export function noMoves(movesMade: Iterable<readonly [name: string, count: number]>): Warning[] {
  const cure =
    'Subscribe to what it returns, and check that its function offers something at the start, and has the choices of a script.';
  return [...movesMade]
    .filter(([, count]) => count === 0)
    .map(([name]) => warning('no-moves', `The input ${escapeControls(name)} never made a move.`, cure));
}
