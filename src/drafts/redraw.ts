import type * as fc from 'fast-check';
import { DraftMismatch, DraftRecording, carrying } from './draft-recording.js';
import type { Draft, Planner } from './draft.js';

/** A generated value, with the drafts that it was made of. */
export interface Recorded<T> {
  readonly recording: DraftRecording;
  readonly input: fc.Value<T>;
}

function drawInto<T>(
  recording: DraftRecording,
  arbitrary: fc.Arbitrary<T>,
  start: fc.Random,
  bias: number | undefined,
): Recorded<T> {
  const input = arbitrary.generate(carrying(start.clone(), { planner: recording.planner, recording }), bias);
  recording.closed = true;
  return { recording, input };
}

/** Generates a value, and records its drafts. `start` is left as it is. */
export function record<T>(
  arbitrary: fc.Arbitrary<T>,
  start: fc.Random,
  bias: number | undefined,
  planner: Planner | undefined,
): Recorded<T> {
  return drawInto(new DraftRecording(start, planner), arbitrary, start, bias);
}

/** What a replay gives, unless its drafts do not fit. */
export function unlessMismatched<T>(replay: () => T): T | undefined {
  try {
    return replay();
  } catch (error) {
    if (error instanceof DraftMismatch) return undefined;
    throw error;
  }
}

/** The value with edited drafts, unless a filter or a chain among its generators does not go along with them. */
export function redraw<T>(
  arbitrary: fc.Arbitrary<T>,
  { start, bias, recording }: { start: fc.Random; bias: number | undefined; recording: DraftRecording },
  edited: readonly Draft[],
): Recorded<T> | undefined {
  const replay = new DraftRecording(start, recording.planner, { recording, edited });
  const redrawn = unlessMismatched(() => drawInto(replay, arbitrary, start, bias));
  return replay.isComplete ? redrawn : undefined;
}
