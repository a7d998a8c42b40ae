import { Observable } from 'rxjs';
import type { Patch } from '../../clock/patches/patch.js';
import { UNBOUNDED } from '../../host/fast-globals.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { duration } from '../../printing/duration.js';
import { isObject } from '../../values/kinds.js';
import { withFields } from '../../values/with-fields.js';
import { failureIn } from '../service/script.js';
import { activityClassOf, type ActivityClass, type FakeState, type Lists } from './activity.js';
import type { Entry, EventTypes } from './event-types.js';
import type { FakeLane, FakeHost } from './fake-host.js';
import { holdsArbitrary } from './holds-arbitrary.js';
import { OpenCalls } from './open-calls.js';

/** What the script of every fake has. */
export interface FakeScript {
  readonly kind: string;
}

/** What a user's function returned, or what it gave to `failWith`. */
export type Outcome<T = unknown> = { readonly value: T } | { readonly error: unknown };

/** What one case had of a fake: counts, and durations in ticks. */
export interface Measures {
  readonly counts: Partial<Record<'calls' | 'events' | 'faults', number>>;
  readonly durations: Partial<Record<'latencies' | 'gaps' | 'jumps' | 'holds', readonly number[]>>;
}

/** What happened at a fake in one case. */
export interface Tally {
  failures: number;
  cancellations: number;
  /** The most calls that were open at once. */
  open: number;
  /** Those that the fake sent. */
  messages: number;
}

/** The tally of a fake at which nothing has happened. */
export const emptyTally = (): Tally => ({ failures: 0, cancellations: 0, open: 0, messages: 0 });

/** How many answers of a case are searched for an arbitrary. */
const ANSWERS_SEARCHED = 3;

/** A script as the call that makes it. A string in it is code, and an array is data. */
export interface FixedForm {
  readonly callee: string;
  readonly args: readonly (string | readonly unknown[])[];
  readonly options: readonly string[];
  /** The user's functions that it names. */
  readonly functions: readonly string[];
  /** Fewer equal entries in a row than this are written out. */
  readonly shortestRun?: number;
}

/** All that the rest of the library knows of one kind of fake. */
export interface FakeKind<S extends FakeScript, Event extends string = string> {
  readonly events: EventTypes<Event>;
  play(name: string, script: S, host: FakeHost): Player;
  /** The part of a script that is data and differs from case to case, which is what a kept file has. */
  dataOf(script: S): object;
  /** The script, without its functions, for data of this kind from a file; undefined for any other. */
  fromData(data: Record<string, unknown>): S | undefined;
  /** `suffix` is for the names of the user's functions. */
  fixedForm(script: S, suffix: string): FixedForm;
  /** Whether it does nothing until the subject subscribes to it, as with an input stream. */
  readonly needsSubscriber?: boolean;
  /** Whether it takes the place of the global `fetch`. Code that outlives its case would reach the real one. */
  readonly replacesFetch?: boolean;
  /** What a case with so many calls had before some tick, for the ranges that `explore` reports. */
  measure(script: S, callsMade: number, end: number): Measures;
  /** For a fake that acts by itself: its actions in order, each with its tick. */
  scheduleOf?(script: S): readonly (readonly [tick: number, action: unknown])[];
  /** The script without what a case with so many calls did not reach. */
  reached?(script: S, callsMade: number): S;
}

/** Plays the script of a fake, and notes what becomes of each call. */
export abstract class Player<S extends FakeScript = FakeScript, Event extends string = string> {
  /** What the subject gets. */
  abstract readonly fake: unknown;
  /** For a fake that acts by itself, as an input stream does: the ticks that this lasts, and how often it acts. */
  readonly ticks: number = 0;
  readonly records: number = 0;
  /** Whether it is of use only if the global timers and `Date` are on the clock of the case. */
  readonly needsVirtualGlobals: boolean = false;
  /** How many calls of the script have been reached. */
  started = 0;
  /** How many of its calls and actions that have a script have begun. */
  scriptedCalls = 0;
  /** Its work beyond its timers and events, in the time that a timer takes to fire. */
  work = 0;
  /** For a fake that plays a list of actions while the subject is connected: how many it has played. */
  actionsTaken: number | undefined = undefined;
  /** The bad luck that the subject has met, in words, by the option that rules it out. */
  readonly badLuck = new Map<string, string>();
  /** How often the subject has begun or ceased to hold something of it. */
  holdingChanges = 0;
  /** The most that it, or any one of its twins, has had. */
  readonly tally = emptyTally();
  private readonly ownTally = emptyTally();
  protected abstract readonly events: EventTypes<string>;
  /** Whether the subject holds the values of its events, and so may change them. */
  protected readonly sharesValues: boolean = true;
  protected open = 0;
  /** The last list with entries of each kind that a letter has shown. */
  lastLists: Lists = {};
  private openCalls = OpenCalls.NONE;
  private idle: object | undefined = undefined;
  private lists: Lists | undefined = undefined;
  private answersSearched = 0;
  private readonly lane: FakeLane;
  private holdings: FakeState['holdings'] = undefined;
  private activityClass: ActivityClass | undefined = undefined;
  /** Each takes a listener off a signal. */
  private readonly listeners = new Set<() => void>();

  constructor(
    protected readonly name: string,
    protected readonly script: S,
    protected readonly host: FakeHost,
  ) {
    this.lane = { source: 'services', name };
  }

  /** Its part of a letter in which nothing happens to it. */
  get idleActivity(): object {
    return (this.idle ??= this.activity());
  }

  /** For a kind that `needsSubscriber`: whether it has had one. */
  get everSubscribed(): boolean {
    return false;
  }

  /** For a user that has had a move to make: how many it has made. */
  get movesMade(): number | undefined {
    return undefined;
  }

  /** Its script, with whatever only the run could decide filled in. Reports, printed tests and kept files have this. */
  get played(): S {
    return this.script;
  }

  /** What a report should say of how the subject used it. Each follows the words "At name,". */
  get notes(): readonly string[] {
    return NO_RECORDS;
  }

  /** What it puts in place while its case runs. Of two fakes that want the same place, the first gets it. */
  get patches(): readonly Patch[] {
    return NO_RECORDS;
  }

  /** The next tick in which it acts by itself. */
  get nextTick(): number {
    return UNBOUNDED;
  }

  /** Does what is due in a tick, and tells whether there was anything. */
  emit(_tick: number): boolean {
    return false;
  }

  /** The tick of each action of its own. */
  get eventTicks(): number[] {
    return [];
  }

  /** In place of `emit`: a function for each action that is due in a tick. */
  takeEvents(_tick: number): (() => void)[] {
    return [];
  }

  /** Told that the case is over, before the subject is torn down. */
  stop(): void {}

  /** Told that the subject has been torn down. The user's signals may outlive the case. */
  dispose(): void {
    for (const remove of this.listeners) remove();
  }

  /** Its part of the letter: what happened since the last call. */
  take(): object {
    const { lists } = this;
    if (lists === undefined) return this.idleActivity;
    this.lists = undefined;
    this.lastLists = withFields(this.lastLists, lists);
    return this.activity(lists);
  }

  /** The enumerable fields of its part of a letter, with nothing in the lists. */
  protected abstract shown(): object;

  protected note(kind: Event, event: Entry, isUnlisted?: boolean): void {
    // The subject never holds the event itself, only its parts.
    const { request, response, message, error } = event;
    const hasObjects = isObject(request) || isObject(response) || isObject(message) || isObject(error);
    this.add(kind, event, hasObjects && this.sharesValues, this.lane, isUnlisted);
    this.count(kind, event, this.ownTally);
  }

  /** Counts an event for the fake or for one twin. In their own tallies, `open` is how many calls are open now. */
  protected count(kind: Event, event: Entry, own: Tally): void {
    const { tally } = this;
    const { tally: what, opens = 0, role, field } = this.events[kind];
    if (what !== undefined && ++own[what] > tally[what]) tally[what] = own[what];
    own.open += opens;
    if (own.open > tally.open) tally.open = own.open;
    if (role === 'answer' && this.answersSearched++ < ANSWERS_SEARCHED && holdsArbitrary(field && event[field]))
      this.host.warnings.noteArbitraryResponse(this.name);
  }

  /** The same for an event whose type has `isValue`. */
  protected noteValue(kind: Event, value: unknown, shownAs: string | undefined): void {
    this.add(kind, value, isObject(value), withFields(this.lane, { shownAs }));
  }

  private add(kind: Event, entry: unknown, mayChange: boolean, lane: FakeLane, isLeftOut = false): void {
    if (!this.host.steps.isRecording) return;
    const list = ((this.lists ??= {})[kind] ??= []) as unknown[];
    const index = list.push(entry) - 1;
    if (mayChange) this.host.snapshots.take(list, index, !this.events[kind].isValue);
    const { opens, isUnlisted } = this.events[kind];
    if (opens) {
      this.open += opens;
      this.openCalls = this.open === 0 ? OpenCalls.NONE : this.openCalls.after(list as Entry[], index, opens > 0);
    }
    this.idle = undefined;
    this.host.events.add(lane, kind, list, index, this.idleActivity, isUnlisted ?? isLeftOut);
  }

  /** Counts something that `rules.releasedAfter` would call a leak, until the function that it returns is called. */
  protected hold(what: string): () => void {
    let isHeld = true;
    this.countHolding(what, 1);
    return () => {
      if (isHeld) this.countHolding(what, -1);
      isHeld = false;
    };
  }

  /** A stream of the fake that is no call, whose subscribers are counted as those of an input are. */
  protected counted<T>(stream: Observable<T>): Observable<T> {
    return new Observable(subscriber => {
      if (!this.host.ownSubscriptions.isSubscribing) subscriber.add(this.hold('subscriber'));
      stream.subscribe(subscriber);
    });
  }

  private countHolding(what: string, change: number): void {
    this.holdings = { ...this.holdings, [what]: (this.holdings?.[what] ?? 0) + change };
    this.holdingChanges++;
    this.idle = undefined;
  }

  private activity(lists?: Lists): object {
    const shown = this.shown();
    const Class = (this.activityClass ??= activityClassOf(this.events, shown));
    return new Class({ Class, shown, openCalls: this.openCalls, holdings: this.holdings }, lists);
  }

  /** Listens to a signal of the user's until it aborts, the case is over, or the function that this returns is called. */
  protected onAbort(signal: AbortSignal, listener: () => void): () => void {
    const remove = (): void => {
      this.listeners.delete(remove);
      signal.removeEventListener('abort', once);
    };
    const once = (): void => {
      remove();
      listener();
    };
    signal.addEventListener('abort', once);
    this.listeners.add(remove);
    return remove;
  }

  /** Notes bad luck for the report. The first of each kind stands for the rest. */
  protected noteBadLuck(option: string, what: string): void {
    if (!this.badLuck.has(option)) this.badLuck.set(option, what);
  }

  /** Some ticks, as text. */
  protected timeOf(ticks: number): string {
    return duration(ticks * this.host.settings.tickMs);
  }

  /** Runs `work` after some ticks, and returns what cancels that. */
  protected after(ticks: number, work: () => void): { cancel(): void } {
    return this.host.clock.setFakeTimer(work, ticks * this.host.settings.tickMs);
  }

  /** Runs the user's function. What it throws is the test's fault, unless it is `failWith`. */
  protected callUserCode<T>(what: string, action: () => T): Outcome<T> | undefined {
    try {
      return { value: action() };
    } catch (thrown) {
      // As a failed call, the subject's own error handling would hide this.
      const failure = failureIn(thrown);
      const noun = this.script.kind === this.name ? 'fake' : this.script.kind;
      if (!failure) this.host.errors.fail(`The ${what} function of the ${noun} ${this.name} threw`, thrown, true);
      return failure;
    }
  }
}
