import { macrotasks } from './macrotasks.js';

/** Does one piece of some work, and tells whether there is more. Other tasks may run after the last of a batch. */
type Piece = (isLastOfBatch: boolean) => boolean;

const SMALLEST_BATCH = 28;
const LARGEST_BATCH = 500;

const waiting: Piece[] = [];
let tasksLeft = 0;
let size = SMALLEST_BATCH;

function startBatch(): void {
  tasksLeft = size;
  macrotasks.inTurn(size, runTask);
  size = Math.min(2 * size, LARGEST_BATCH);
}

function runTask(): void {
  try {
    if (waiting.length === 0) size = SMALLEST_BATCH;
    else if (!waiting[0](tasksLeft === 1)) waiting.shift();
  } finally {
    if (--tasksLeft === 0 && waiting.length > 0) startBatch();
  }
}

/**
 * Does some work piece by piece, each in a macrotask of its own, so that promises settle in between. A turn of the
 * event loop costs a good part of a short case, so the tasks come in batches, and the next case gets those left over.
 */
export function runInPieces(piece: Piece): void {
  waiting.push(piece);
  if (tasksLeft === 0) startBatch();
}

/** Whether some work goes on in a task that is already queued. */
export const hasPiecesLeft = (): boolean => waiting.length > 0;
