import { plainActivity } from '../../fakes/core/activity.js';
import { EVENT_LETTERS, EVENT_STAMP, ONLY_EVENT, eventLettersOf } from '../../logic/syntax/event-letters.js';
import type { Trace } from '../../run/trace.js';
import type { Word } from '../../run/word.js';
import { fieldOf, isArray, isObject, isPlainObject } from '../../values/kinds.js';

type Fields = Readonly<Record<string, unknown>>;

/** A stream, or one list of a fake. */
export interface Lane {
  readonly source: string;
  readonly name?: string;
  readonly kind: string;
}

/** An event of a case, with its tick. */
export interface TimedEvent extends Lane {
  readonly tick: number;
  readonly value: unknown;
}

/** Changes a part of a letter that is no event, such as `timers` or a fake's `openCalls`. */
export type ChangeState = (name: string, state: unknown) => unknown;

const MOST_EVENTS = 60;
const MOST_STRETCHES = 60;
const MOST_FIELDS = 20;
const DEEPEST_FIELD = 2;

/** Whether something is in a lane. */
export const isIn = (lane: Lane, { source, name, kind }: Lane): boolean =>
  lane.kind === kind && lane.name === name && lane.source === source;

/** The fields of a fake's part of a letter, the hidden ones too. */
const fieldsOf = (activity: Fields): string[] => Object.getOwnPropertyNames(plainActivity(activity));

/** The names of the lists of events in a fake's part of a letter. */
export const listsOf = (activity: Fields): string[] =>
  fieldsOf(activity).filter(key => key !== 'openCalls' && isArray(activity[key]));

const mapFields = (keys: readonly string[], valueOf: (key: string) => unknown): Fields =>
  Object.fromEntries(keys.map(key => [key, valueOf(key)]));

/** A value for a single stream, or one for each named stream. */
const mapSide = (names: readonly string[] | undefined, valueOf: (name?: string) => unknown): unknown =>
  names ? mapFields(names, valueOf) : valueOf();

function eventsIn(letter: Fields, { shape }: Trace): readonly Omit<TimedEvent, 'tick'>[] {
  const listed = eventLettersOf(letter)?.map(each => Reflect.get(each as object, ONLY_EVENT) as unknown);
  const records = (source: 'input' | 'output'): Omit<TimedEvent, 'tick'>[] =>
    (shape[`${source}s`] ?? [undefined]).flatMap(name => {
      const batch = (name === undefined ? letter[source] : (letter[source] as Fields)[name]) as readonly unknown[];
      return batch.slice(0, MOST_EVENTS).map(value => ({ source, name, kind: 'record', value }));
    });
  return (listed ?? letter.events ?? [...records('input'), ...records('output')]) as TimedEvent[];
}

/** The beginning of a case as a list of events, which can be changed and made into letters again. */
export class History {
  readonly events: TimedEvent[] = [];
  /** The ticks that it lasts, and those in which its letter changes. */
  readonly length: number;
  private readonly starts: readonly number[];

  constructor(readonly trace: Trace) {
    const { word } = trace;
    let stretch = 0;
    for (; stretch < word.letters.length && stretch < MOST_STRETCHES && this.events.length < MOST_EVENTS; stretch++)
      for (const { source, name, kind, value } of eventsIn(word.letters[stretch] as Fields, trace))
        if (this.events.length < 2 * MOST_EVENTS)
          this.events.push({ source, name, kind, value, tick: word.starts[stretch] });
    this.length = word.endOf(stretch - 1);
    this.starts = word.starts.slice(0, stretch);
  }

  /** Adds to a word what the case would have been with other events, in their order. It pauses after each stretch. */
  *retell(events: readonly TimedEvent[], changeState: ChangeState, word: Word): Generator<void> {
    const ticks = new Set(this.starts);
    for (const { tick } of events) ticks.add(tick).add(tick + 1);
    const length = Math.max(this.length, (events.at(-1)?.tick ?? 0) + 1);
    const starts = [...ticks].filter(tick => tick < length).sort((a, b) => a - b);
    let to = 0;
    for (const [stretch, tick] of starts.entries()) {
      const from = to;
      while (events[to]?.tick === tick) to++;
      word.extendTo(starts[stretch + 1] ?? length, this.letterOf(events, from, to, tick, changeState));
      yield;
    }
  }

  /** The letter that has the events from one index up to another. Each field is worked out when it is read. */
  letterOf(events: readonly TimedEvent[], from: number, to: number, tick: number, changeState: ChangeState): object {
    const { word, idleLetter } = this.trace;
    const real = (tick < word.length ? word.at(tick) : (idleLetter ?? word.letters.at(-1))) as Fields;
    return new RetoldLetter(this.trace, real, events, from, to, changeState);
  }
}

/** A value for each field in what the subject was given in some cases, and so could pass on by mistake. */
export function fieldsGiven(histories: readonly History[]): Map<string, unknown> {
  const fields = new Map<string, unknown>();
  const add = (value: unknown, depth: number): void => {
    if (depth > DEEPEST_FIELD || !(isArray(value) || isPlainObject(value))) return;
    for (const key of Object.keys(value).slice(0, MOST_FIELDS)) {
      fields.set(key, fieldOf(value, key));
      add(fields.get(key), depth + 1);
    }
  };
  for (const { source, value } of histories.flatMap(({ events }) => events)) {
    if (source === 'input') add(value, 0);
    else if (source === 'services' && isObject(value)) add(value.response ?? value.message, 0);
  }
  return fields;
}

class RetoldLetter {
  constructor(
    private readonly trace: Trace,
    private readonly real: Fields,
    private readonly all: readonly TimedEvent[],
    private readonly from: number,
    private readonly to: number,
    private readonly changeState: ChangeState,
  ) {}

  get input(): unknown {
    return mapSide(this.trace.shape.inputs, name => this.valuesIn({ source: 'input', name, kind: 'record' }));
  }

  get output(): unknown {
    return mapSide(this.trace.shape.outputs, name => this.valuesIn({ source: 'output', name, kind: 'record' }));
  }

  get services(): unknown {
    return this.mapFakes((name, activity) => {
      const lists = listsOf(activity);
      return mapFields(fieldsOf(activity), kind =>
        lists.includes(kind)
          ? this.valuesIn({ source: 'services', name, kind })
          : this.changeState(`${name}.${kind}`, activity[kind]),
      );
    });
  }

  get latest(): unknown {
    const services = this.mapFakes((name, activity) =>
      mapFields(listsOf(activity), kind => this.lastIn({ source: 'services', name, kind })),
    );
    return Object.assign(this.lastOfStreams('record'), { services });
  }

  get ended(): unknown {
    return this.lastOfStreams('ended');
  }

  get subscribers(): unknown {
    const { subscribers } = this.real;
    return mapSide(this.trace.shape.inputs, name =>
      this.changeState(`${name}.subscribers`, name === undefined ? subscribers : (subscribers as Fields)[name]),
    );
  }

  get timers(): unknown {
    return this.changeState('timers', this.real.timers);
  }

  get events(): readonly TimedEvent[] {
    return this.all.slice(this.from, this.to);
  }

  get [EVENT_LETTERS](): unknown {
    const { trace, real, all, from, changeState } = this;
    if (trace.settings.mode.emitsBatches) return undefined;
    return this.events.map(
      (_, place) => new RetoldLetter(trace, real, all, from + place, from + place + 1, changeState),
    );
  }

  get [ONLY_EVENT](): unknown {
    return this.all[this.from];
  }

  get [EVENT_STAMP](): unknown {
    return { time: this.all[this.from].tick * this.trace.settings.tickMs, firings: 0, listedBefore: this.from };
  }

  private valuesIn(lane: Lane): unknown[] {
    const values = [];
    for (let at = this.from; at < this.to; at++) if (isIn(lane, this.all[at])) values.push(this.all[at].value);
    return values;
  }

  private lastIn(lane: Lane): unknown {
    for (let at = this.to - 1; at >= 0; at--) if (isIn(lane, this.all[at])) return this.all[at].value;
    return undefined;
  }

  private lastOfStreams(kind: string): object {
    const { inputs, outputs } = this.trace.shape;
    return {
      input: mapSide(inputs, name => this.lastIn({ source: 'input', name, kind })),
      output: mapSide(outputs, name => this.lastIn({ source: 'output', name, kind })),
    };
  }

  private mapFakes(valueOf: (name: string, activity: Fields) => unknown): unknown {
    const fakes = this.real.services as Readonly<Record<string, Fields>> | undefined;
    return fakes && mapFields(this.trace.shape.services, name => valueOf(name, fakes[name]));
  }
}
