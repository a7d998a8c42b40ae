import { readingsOf } from '../logic/explanation/readings.js';
import type { Cause } from '../logic/explanation/verdict.js';
import type { Trace } from '../run/trace.js';
import { equal } from '../values/equality.js';
import { isArray } from '../values/kinds.js';
import type { TimelineEvent } from './lanes.js';

/** What a tick means to the failure. */
export type Mark = 'trigger' | 'deadline' | 'decided';

const TRIGGERS = ['implies', 'record', 'bind', 'consume'];
const MOST_RECORDS = 24;

function chainOf(cause: Cause | undefined): Cause[] {
  return cause ? [cause, ...cause.causes.flatMap(chainOf)] : [];
}

function marksOf({ word, caseError, verdict, settings }: Trace, chain: readonly Cause[]): [Mark, number][] {
  const decided = Math.min(caseError?.tick ?? (verdict()?.consumed ?? 0) - 1, word.length - 1);
  const earliest = (records: Cause['records'] = []): number[] =>
    records.length > 0 ? [Math.min(...records.map(({ at }) => at.index))] : [];
  const [trigger = -1] = chain.flatMap(({ kind, at, records }) =>
    TRIGGERS.includes(kind) ? [at.index] : earliest(records),
  );
  // A duration is known to be over only one tick after its end.
  const isJustOver = ({ kind, deadline }: Cause): boolean =>
    (kind === 'eventually' || kind === 'until') &&
    Math.floor((deadline?.time ?? NaN) / settings.tickMs) === decided - 1;
  const marks: [Mark, number][] = [
    ['trigger', trigger],
    ['deadline', chain.some(isJustOver) ? decided - 1 : -1],
    ['decided', decided],
  ];
  return marks.filter(([, tick]) => tick >= 0);
}

/** The records that one step of a cause rests on, each with its tick if that is known. */
function recordsOf(cause: Cause): { value: unknown; tick?: number; position?: number }[] {
  const { kind, at, bound, unexpected = [], actual, records = [] } = cause;
  const here = [
    ...(kind === 'record' ? [bound] : []),
    ...unexpected.slice(0, 2),
    ...readingsOf(cause).flatMap(({ last }) => (last ? [last.value] : [])),
  ];
  return [
    ...here.map(value => ({ value, tick: at.index })),
    ...records.slice(-MOST_RECORDS).map(({ value, at: { index }, position }) => ({ value, tick: index, position })),
    ...(kind === 'soFar' && isArray(actual) ? actual.slice(-2).map(value => ({ value })) : []),
  ];
}

/** What the verdict of a case rests on, which no picture of it may leave out. */
export class Focus {
  readonly marks: readonly (readonly [Mark, number])[];
  /** The ticks that the cause speaks of. */
  readonly ticks: readonly number[];
  /** Whether it is about the inputs' subscribers. */
  readonly onSubscribers: boolean;
  /** For a mark that is about one event of its tick: the place of that among the tick's events. */
  readonly positions: Partial<Record<Mark, number>>;
  private readonly records: ReturnType<typeof recordsOf>;

  constructor(trace: Trace) {
    const chain = chainOf(trace.verdict()?.cause);
    this.marks = marksOf(trace, chain);
    const cited = chain.flatMap(({ records = [] }) => records).filter(({ position }) => position !== undefined);
    const positionsAt = (mark: Mark): number[] =>
      cited
        .filter(({ at }) => this.marksAt(at.index).includes(mark))
        .map(({ position }) => position!)
        .sort((a, b) => a - b);
    this.positions = {
      trigger: positionsAt('trigger').at(0),
      decided: chain.some(({ unfinished }) => unfinished) ? undefined : positionsAt('decided').at(-1),
    };
    this.records = chain.flatMap(recordsOf);
    const mentioned = chain.flatMap(cause => (cause.kind === 'atom' ? cause.at.index : (cause.witness?.index ?? [])));
    this.ticks = [...new Set([...mentioned, ...this.records.flatMap(({ tick }) => tick ?? [])])];
    this.onSubscribers = chain.some(cause =>
      /subscribers|releasedAfter/.test([cause.formula, ...readingsOf(cause).map(({ path }) => path)].join()),
    );
  }

  /** Whether a value is one of its records. */
  has(value: unknown): boolean {
    return this.records.some(record => equal(record.value, value));
  }

  /** Whether an event is an ending, or one of its records. */
  matters({ kind, label, value, tick, position }: TimelineEvent): boolean {
    return (
      (position !== undefined && this.records.some(record => record.tick === tick && record.position === position)) ||
      label === 'complete' ||
      label === 'error' ||
      (kind !== 'note' && this.records.some(record => (record.tick ?? tick) === tick && equal(record.value, value)))
    );
  }

  /** The marks of a tick. */
  marksAt(tick: number): Mark[] {
    return this.marks.filter(([, marked]) => marked === tick).map(([mark]) => mark);
  }
}
