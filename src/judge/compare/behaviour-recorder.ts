import type { Entry, EventType } from '../../fakes/core/event-types.js';
import { kindOfFake, type Script } from '../../fakes/fake-kinds.js';
import type { Call } from '../../fakes/service/script.js';
import type { TickEvent } from '../../run/events.js';
import { WordRecorder } from '../../run/observer.js';
import type { CaseRecord } from '../../run/trace.js';
import type { SituationWatcher } from '../situations.js';
import type { ActionLane, Behaviour } from './behaviour.js';
import { callPlacesFor, type CallPlaces, type PlaceTable } from './call-places.js';
import type { Sameness } from './options.js';
import { PlainValues } from './plain-values.js';
import { Replies } from './replies.js';

/** So many copied parts count as the reading of one letter. Large values shorten a long watch, which bounds its memory. */
const PARTS_PER_LETTER = 10;

/** The part of a letter that tells who is subscribed to what. */
interface Subscriptions {
  readonly subscribers: number | Readonly<Record<string, number>>;
  readonly services?: Readonly<Record<string, { readonly holdings?: { readonly subscriber?: number } }>>;
}

/** The calls of one run at one fake. */
interface FakeCalls {
  readonly places: CallPlaces;
  readonly placeById: number[];
}

const laneName = ({ source, name }: TickEvent): string => (name === undefined ? source : `${source}.${name}`);

/** Notes what a subject does, at the moment at which it does it. */
export class BehaviourRecorder extends WordRecorder {
  watcher: SituationWatcher | undefined = undefined;
  readonly values: PlainValues;
  /** Whether the subject emitted a value, made a call or gave a reply that is compared. */
  hasActed = false;
  private readonly lanes = new Map<string, ActionLane>();
  private readonly subscribed = new Map<string, number[]>();
  private readonly eventful = { ticks: [] as number[], open: [] as number[] };
  private readonly inputTicks: number[] = [];
  private readonly calls = new Map<string, FakeCalls>();
  private readonly replies = new Replies(value => this.values.of(value));
  private readonly isByEvents: boolean;
  private actions = 0;
  private lastSubscribers: unknown = undefined;
  private isOver = false;

  constructor(
    private readonly input: unknown,
    private readonly sameness: Sameness,
    /** By the names of the fakes. The two subjects share them. */
    private readonly tables: Map<string, PlaceTable>,
    /** What the other subject did, if it has run. Equal values share its copies, and so compare at once. */
    private readonly other: Behaviour | undefined,
  ) {
    super();
    this.values = new PlainValues(input);
    this.isByEvents = sameness.by === 'events';
  }

  /** What it has noted of a run that is over. */
  behaviourIn({ shape, word, inputTicks: inputEnd, idleLetter, caseError }: CaseRecord): Behaviour {
    const { lanes, subscribed, eventful, inputTicks } = this;
    const end = caseError ? (caseError.tick ?? 0) : idleLetter === undefined ? word.length : Infinity;
    const outputs = shape.outputs && [...shape.outputs].sort();
    return { outputs, lanes, stayed: this.replies.stayed, subscribed, eventful, inputTicks, inputEnd, end };
  }

  placeOfCall(fake: string, { id, request }: Call<unknown>, tick: number): number | undefined {
    const calls = this.callsAt(fake);
    if (calls === undefined) return undefined;
    // A twin's call, and a server's push, fare as the call of that number does.
    return (calls.placeById[id] ??= calls.places.placeOf({ id, tick, request: () => this.values.of(request) }));
  }

  noteEvent(event: TickEvent, tick: number): void {
    if (this.isOver) return;
    if (event.source === 'services') return this.noteAtFake(event, tick);
    this.noteTick(tick, 0, event.source === 'input');
    if (event.source === 'input') return;
    // A `watch` of a field that is not there emits one undefined.
    this.hasActed ||= event.kind === 'record' && (event.value !== undefined || tick > 0);
    const reply = this.isByEvents ? undefined : this.replies.replyIn(event.value);
    if (reply === undefined) return this.add(laneName(event), 'output', event, tick, event.value);
    const { caller, mayLeave, id, kind, value } = reply;
    const key = `${laneName(event)} to ${caller}`;
    const name = `${laneName(event)} for call #${id}`;
    if (!this.lanes.has(key))
      this.lanes.set(key, { name, role: 'output', actions: [], caller: mayLeave ? caller : undefined });
    this.add(key, 'output', { source: 'output', kind, value }, tick, value);
  }

  override catchUp(): void {
    this.effort = this.values.parts / PARTS_PER_LETTER;
    this.watcher?.catchUp(this.word);
    if (!this.isByEvents || this.sameness.ignore.includes('subscribers')) return;
    const { subscribers, services } = this.word.letters.at(-1) as Subscriptions;
    for (const name in services) this.noteSubscribers(`services.${name}`, services[name].holdings?.subscriber ?? 0);
    if (subscribers === this.lastSubscribers) return;
    this.lastSubscribers = subscribers;
    if (typeof subscribers === 'number') this.noteSubscribers('input', subscribers);
    else for (const name in subscribers) this.noteSubscribers(`input.${name}`, subscribers[name]);
  }

  forgetAfter(kept: number): void {
    this.word.forgetAfter(kept);
  }

  override restart(): void {
    this.watcher?.restart();
  }

  /** What the teardown cancels is not the subject's doing. */
  override finish(): void {
    this.isOver = true;
  }

  private callsAt(fake: string): FakeCalls | undefined {
    const { calls, tables } = this;
    const placesIn = callPlacesFor(this.sameness);
    if (placesIn && !tables.has(fake)) tables.set(fake, new Map());
    if (placesIn && !calls.has(fake)) calls.set(fake, { places: placesIn(tables.get(fake)!), placeById: [] });
    return calls.get(fake);
  }

  private noteAtFake(event: TickEvent, tick: number): void {
    const kind = kindOfFake((this.input as Record<string, Script>)[event.name!]);
    const type = kind.events[event.kind];
    const entry = event.value as Entry;
    const isCancellation = type.tally === 'cancellations';
    this.noteTick(tick, type.opens ?? 0, kind.scheduleOf !== undefined || type.tally === 'messages');
    if (type.opens === -1 && !isCancellation)
      this.calls.get(event.name!)?.places.noteOutcome?.(entry.id as number, type.tally === 'failures');
    if (!this.isByEvents) {
      if (kind.needsSubscriber && type.opens === 1) this.replies.noteStart(entry);
      if (kind.needsSubscriber && isCancellation) this.replies.noteLeaving(entry);
      return;
    }
    if (kind.needsSubscriber) {
      // What a caller does and what it is told are as separate as an input and an output.
      this.hasActed ||= type.field === 'message';
      this.addAtFake(`${laneName(event)} ${event.kind}`, 'served', event, type, tick);
    } else if ((type.role === 'action' || isCancellation) && !this.sameness.ignore.includes('calls')) {
      this.hasActed = true;
      this.addAtFake(laneName(event), 'calls', event, type, tick);
    }
  }

  private addAtFake(key: string, role: ActionLane['role'], event: TickEvent, type: EventType, tick: number): void {
    const verb = typeof type.label === 'string' ? type.label : event.kind;
    if (type.isValue) return this.add(key, role, event, tick, event.shownAs ?? event.value, verb);
    const entry = event.value as Entry;
    const id = entry.id as number;
    const call = this.calls.get(event.name!)?.placeById[id] ?? id;
    this.add(key, role, event, tick, type.field && entry[type.field], verb, call);
  }

  private add(
    key: string,
    role: ActionLane['role'],
    event: TickEvent,
    tick: number,
    original: unknown,
    verb?: string,
    call?: number,
  ): void {
    const { kind } = event;
    if (!this.lanes.has(key)) this.lanes.set(key, { name: laneName(event), role, actions: [] });
    const { actions } = this.lanes.get(key)!;
    const counterpart = this.isByEvents ? this.other?.lanes.get(key)?.actions.at(actions.length) : undefined;
    const value = this.values.of(original, (counterpart ?? actions.at(-1))?.value);
    // The copy of a value that has not changed is the earlier copy itself.
    const isRepeat = !this.isByEvents && actions.at(-1)?.kind === kind && Object.is(actions.at(-1)!.value, value);
    if (!isRepeat) actions.push({ tick, position: this.actions++, kind, verb, call, value });
  }

  private noteTick(tick: number, opened: number, isInput: boolean): void {
    if (this.isByEvents) return;
    const { ticks, open } = this.eventful;
    if (ticks.at(-1) !== tick) {
      ticks.push(tick);
      open.push(open.at(-1) ?? 0);
    }
    open[open.length - 1] += opened;
    if (isInput && this.inputTicks.at(-1) !== tick) this.inputTicks.push(tick);
  }

  private noteSubscribers(name: string, count: number): void {
    const changes = this.subscribed.get(name);
    const had = changes !== undefined && changes.length % 2 === 1;
    if (had === count > 0) return;
    if (changes) changes.push(this.word.length - 1);
    else this.subscribed.set(name, [this.word.length - 1]);
  }
}
