import { duration } from '../printing/duration.js';
import { plural } from '../printing/print.js';
import type { Trace } from '../run/trace.js';
import { cellOf, entryOf, runsOf, type Entry, type CellSize, type Run } from './cells.js';
import { Focus, type Mark } from './focus.js';
import { Lanes, type TimelineEvent, type Lane } from './lanes.js';
import { Naming } from './naming.js';

/** A tick that is shown, or a stretch that is folded away. */
export interface Column {
  readonly heading: string;
  /** For each lane; undefined in a folded stretch. */
  readonly cells: readonly Entry[][] | undefined;
  readonly marks: readonly Mark[];
}

/** One event, a marked tick without any, or events that are folded away. */
export interface Row {
  /** The time, if it is the first of its tick. */
  readonly heading: string;
  readonly lane?: Lane;
  readonly entry?: Entry;
  readonly marks: readonly Mark[];
  /** Whether a mark is about the whole of a tick with several events, and stands here only because this row is its first. */
  readonly marksTick?: boolean;
}

/** A case as a table with a column for each tick. */
export interface Table {
  readonly columns: readonly Column[];
  readonly footnotes: readonly string[];
  /** Whether it has every event in its true order, and every value in full. */
  readonly isWhole: boolean;
}

/** A case as a list with a row for each event. */
export interface List {
  readonly rows: readonly Row[];
  readonly footnotes: readonly string[];
}

const MOST_TICKS = 16;
const MOST_LANES = 12;
const MOST_ROWS = 48;
/** Of a longer case, the list has what matters and this many more events, the nearest to the marks. */
const ROWS_AROUND = 24;
/** So many of a bad network's faults, the latest, are shown however long the case is. */
const MOST_FAULTS = 4;

/** The marks of a row in words. */
export function marksText({ marks, marksTick }: Row): string {
  return marks.join(', ') + (marksTick ? ' in this tick' : '');
}

/** Chooses what a picture of a case shows, whether that is text or SVG. */
export class Timeline {
  /** The outputs, and the inputs and fakes to which something happened. */
  readonly lanes: readonly Lane[];
  /** The ticks worth a column, the most important first. */
  readonly ticks: readonly number[];
  /** Whether it has so many events in so few ticks, as batches do, that only a table will do. */
  readonly isBulky: boolean;
  private readonly focus: Focus;
  private readonly timelineEvents = new Map<number, TimelineEvent[]>();
  private readonly all: TimelineEvent[];
  private readonly faults: readonly TimelineEvent[];

  constructor(private readonly trace: Trace) {
    const focus = (this.focus = new Focus(trace));
    const lanes = new Lanes(trace, focus.onSubscribers);
    for (const tick of lanes.ticks) {
      const timelineEvents = lanes.at(tick);
      if (timelineEvents.length > 0) this.timelineEvents.set(tick, timelineEvents);
    }
    this.all = [...this.timelineEvents.values()].flat();
    this.faults = this.all.filter(({ fault }) => fault !== undefined).slice(-MOST_FAULTS);
    const used = new Set(this.all.map(({ lane }) => lane));
    this.lanes = lanes.all.filter(lane => used.has(lane) || lane.role === 'output').slice(0, MOST_LANES);
    const marked = focus.marks.map(([, tick]) => tick).reverse();
    const nearest = [...this.timelineEvents.keys()]
      .sort((a, b) => this.distance(a) - this.distance(b))
      .slice(0, MOST_TICKS);
    const cited = focus.ticks.filter(tick => this.timelineEvents.has(tick));
    const faulty = this.faults.map(({ tick }) => tick).reverse();
    this.ticks = [...new Set([...marked, ...cited, ...faulty, ...nearest])].slice(0, MOST_TICKS);
    this.isBulky =
      trace.settings.mode.emitsBatches ||
      (this.timelineEvents.size === 1 && used.size === 1 && this.all.length > MOST_ROWS);
  }

  /** The `count` most important ticks, in order of time, with folds between them. */
  table(count: number, room: CellSize): Table {
    const naming = this.naming();
    const columns: Column[] = [];
    const eventful = [...this.timelineEvents.keys()];
    // A column cannot show which of a tick's events a mark is about.
    const marksAnEvent = this.focus.marks.some(
      ([mark, tick]) => this.focus.positions[mark] !== undefined && this.timelineEvents.get(tick)!.length > 1,
    );
    let isWhole = !marksAnEvent && this.all.every(({ lane }) => this.lanes.includes(lane));
    let next = 0;
    const foldUpTo = (tick: number): void => {
      const hidden = eventful.filter(other => next <= other && other < tick).length;
      isWhole &&= hidden === 0;
      if (tick > next) columns.push({ heading: hidden > 0 ? `…+${hidden}…` : '…', cells: undefined, marks: [] });
    };
    for (const tick of this.ticks.slice(0, count).sort((a, b) => a - b)) {
      foldUpTo(tick);
      next = tick + 1;
      const timelineEvents = this.timelineEvents.get(tick) ?? [];
      const cells = this.lanes.map(lane =>
        cellOf(
          timelineEvents.filter(each => each.lane === lane),
          room,
          event => this.matters(event),
          naming,
        ),
      );
      isWhole &&=
        this.fitsAColumn(timelineEvents) &&
        !cells.flat().some(({ kind, text }) => kind === 'note' && text.startsWith('+'));
      columns.push({ heading: this.timeOf(tick), cells, marks: this.focus.marksAt(tick) });
    }
    foldUpTo(this.trace.word.length);
    return { columns, footnotes: naming.footnotes, isWhole: isWhole && !naming.shortened };
  }

  /** The events in the order in which they happened. */
  list(width: number): List {
    const naming = this.naming();
    const runs = runsOf(this.all);
    const kept = this.worthARow(runs);
    const quietMarks = [...new Set(this.focus.marks.map(([, tick]) => tick))]
      .filter(tick => !this.timelineEvents.has(tick))
      .sort((a, b) => a - b);
    const rows: Row[] = [];
    let [lastTick, hidden] = [-1, 0];
    const add = (tick: number, run?: Run): void => {
      if (hidden > 0)
        rows.push({ heading: '', entry: { kind: 'note', text: `… ${plural(hidden, 'event')} …` }, marks: [] });
      const isFirst = tick !== lastTick;
      lastTick = tick;
      hidden = 0;
      if (tick === Infinity) return;
      const marks = this.focus.marksAt(tick).filter(mark => this.isRowOf(mark, run) ?? isFirst);
      const hasOthers = run !== undefined && run.count < this.timelineEvents.get(tick)!.length;
      rows.push({
        heading: isFirst ? this.timeOf(tick) : '',
        lane: run?.timelineEvent.lane,
        entry: run && entryOf(run, width, naming),
        marks,
        marksTick: hasOthers && marks.some(mark => this.focus.positions[mark] === undefined),
      });
    };
    for (const run of runs) {
      while (quietMarks[0] < run.timelineEvent.tick) add(quietMarks.shift()!);
      if (kept.has(run)) add(run.timelineEvent.tick, run);
      else hidden += run.count;
    }
    for (const tick of [...quietMarks, Infinity]) add(tick);
    return { rows, footnotes: naming.footnotes };
  }

  /** Whether a column would be read in the true order: it has one lane's events, or one for each lane from the top down. */
  private fitsAColumn(timelineEvents: readonly TimelineEvent[]): boolean {
    const places = timelineEvents.map(({ lane }) => this.lanes.indexOf(lane));
    return new Set(places).size === 1 || places.every((place, index) => index === 0 || places[index - 1] < place);
  }

  private matters(timelineEvent: TimelineEvent): boolean {
    return this.faults.includes(timelineEvent) || this.focus.matters(timelineEvent);
  }

  /** Whether a mark of its tick belongs on a row; undefined if it is about no event in particular. */
  private isRowOf(mark: Mark, run: Run | undefined): boolean | undefined {
    const [marked, first] = [this.focus.positions[mark], run?.timelineEvent.position];
    return marked === undefined ? undefined : first !== undefined && first <= marked && marked < first + run!.count;
  }

  private worthARow(runs: readonly Run[]): Set<Run> {
    if (runs.length <= MOST_ROWS) return new Set(runs);
    const needed = runs.filter(({ timelineEvent }) => this.matters(timelineEvent)).slice(-MOST_ROWS);
    const ends = this.focus.marks.flatMap(([, tick]) => [
      runs.findIndex(run => run.timelineEvent.tick === tick),
      runs.findLastIndex(run => run.timelineEvent.tick === tick),
    ]);
    const anchors = [
      0,
      runs.length - 1,
      ...ends.filter(index => index >= 0),
      ...needed.slice(-2).map(run => runs.indexOf(run)),
    ];
    const distance = (index: number): number => Math.min(...anchors.map(anchor => Math.abs(index - anchor)));
    const nearest = [...runs.keys()]
      .filter(index => distance(index) < ROWS_AROUND)
      .sort((a, b) => distance(a) - distance(b));
    return new Set([...needed, ...nearest.slice(0, ROWS_AROUND).map(index => runs[index])]);
  }

  private naming(): Naming {
    return new Naming(this.all, this.trace.settings.show, this.isBulky ? value => this.focus.has(value) : () => true);
  }

  private distance(tick: number): number {
    const { marks } = this.focus;
    return marks.length === 0 ? tick : Math.min(...marks.map(([, mark]) => Math.abs(tick - mark)));
  }

  private timeOf(tick: number): string {
    return duration(tick * this.trace.settings.tickMs);
  }
}
