import { defer, filter, map, type OperatorFunction } from 'rxjs';
import { checkOptions, checkWhole } from '../arguments/checks.js';
import { flatten } from '../collections/flatten.js';
import { Queue } from '../collections/queue.js';
import { announceOperator } from '../host/running-case.js';
import { checkBatch } from './batchwise.js';

/** The size of a sliding window, counted in batches of its source. */
export interface Window {
  /** How many batches it covers. The first windows cover fewer. */
  length: number;
  /** It is emitted after every `slide` batches; 1 by default. */
  slide?: number;
}

/** One move of a window. Batches that fall between two windows neither enter nor leave. */
export interface Move<T> {
  readonly entering: readonly T[];
  readonly leaving: readonly T[];
  /** Whether the window shares batches with the one before. */
  readonly overlaps: boolean;
  /** Lists what the window now covers, oldest first. */
  readonly contents: () => T[];
}

/** Checks a window's options. `extras` names the operator's own. */
export function checkWindow(owner: string, window: Window, extras: readonly string[] = []): Required<Window> {
  checkOptions(owner, window, ['length', 'slide', ...extras]);
  const cure = 'Windows are measured in batches, not in time.';
  const { length, slide = 1 } = window;
  return {
    length: checkWhole(`${owner}: length`, length, 1, cure),
    slide: checkWhole(`${owner}: slide`, slide, 1, cure),
  };
}

/** Slides a window over the batches. A move costs as much as its slide, whatever the length; empty batches are not kept. */
export function moves<T>(owner: string, { length, slide }: Required<Window>): OperatorFunction<readonly T[], Move<T>> {
  return source =>
    defer(() => {
      const listener = announceOperator({ window: { length, slide } });
      const held = new Queue<{ readonly index: number; readonly records: readonly T[] }>();
      let entering: T[] = [];
      let leaving: T[] = [];
      const contents = (): T[] => (held.first ? flatten(held.toArray().map(({ records }) => records)) : []);
      return source.pipe(
        filter((batch, index) => {
          listener?.noteBatch();
          const untilMove = slide - 1 - (index % slide);
          if (untilMove >= length) return false;
          if (checkBatch(owner, batch).length > 0) {
            // A copy, in case the source reuses its array.
            const records = batch.slice();
            held.add({ index, records });
            for (const record of records) entering.push(record);
          }
          while (held.first && held.first.index <= index - length)
            for (const record of held.take()!.records) leaving.push(record);
          return untilMove === 0;
        }),
        map(() => {
          const move = { entering, leaving, overlaps: slide < length, contents };
          entering = [];
          leaving = [];
          return move;
        }),
      );
    });
}
