import { isObservable } from 'rxjs';
import { wrongType } from '../arguments/checks.js';
import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { isScript, kindOfFake, type Script } from '../fakes/fake-kinds.js';
import type { Player } from '../fakes/core/player.js';
import { UNBOUNDED } from '../host/fast-globals.js';
import { NO_RECORDS } from '../prefix/prefix.js';
import { hasMethod, isArray, isObject, isPlainObject } from '../values/kinds.js';
import { InputPlayer, type InputNeeds } from './input-player.js';
import { TickLetter, type LastBatches, type Standing } from './letter.js';
import { OutputRecorder, type OutputNeeds } from './output-recorder.js';
import type { Shape, Trace } from './trace.js';
import type { Context } from './types.js';

/** What the inputs, outputs and fakes of a case may touch of it. */
export interface WiringNeeds extends InputNeeds, OutputNeeds {
  readonly clock: VirtualClock;
}

/** The code under test, with its types set aside. */
export type Subject = (input: never, context: Context) => unknown;

/** One unnamed stream, or several named ones. */
class Side<T> {
  constructor(
    readonly names: readonly string[] | undefined,
    readonly members: readonly T[],
  ) {}

  /** One value for each member, in the shape in which the user gave them. */
  mirror(valueOf: (member: T) => unknown): unknown {
    const { names, members } = this;
    if (names === undefined) return members.length > 0 ? valueOf(members[0]) : undefined;
    const values: Record<string, unknown> = {};
    for (let index = 0; index < names.length; index++) values[names[index]] = valueOf(members[index]);
    return values;
  }
}

function named<S, T>(entries: [string, S][], create: (name: string, source: S) => T): Side<T> {
  return new Side(
    entries.map(([name]) => name),
    entries.map(([name, source]) => create(name, source)),
  );
}

const take = (member: InputPlayer | OutputRecorder | Player): unknown => member.take();
const endingOf = (stream: InputPlayer | OutputRecorder): unknown => stream.ended;
const lastBatchOf = (stream: InputPlayer | OutputRecorder): unknown => stream.lastBatch;
const lastListsOf = (player: Player): unknown => player.lastLists;
const idleActivityOf = (player: Player): object => player.idleActivity;
const nothing = (): undefined => undefined;
const noRecords = (): unknown => NO_RECORDS;
const noLists = (): object => ({});
const subscribersOf = (input: InputPlayer): number => input.subscribers;

/** Connects a subject to the inputs and services of one case, and turns each tick into a letter. */
export class Wiring {
  readonly inputTicks: number;
  readonly inputRecords: number;
  private readonly inputs: Side<InputPlayer>;
  private readonly services: Side<Player>;
  /** The inputs, and the fakes that act by themselves, in the order of their keys. */
  private readonly sources: readonly (InputPlayer | Player)[];
  private outputs = new Side<OutputRecorder>(undefined, []);
  /** Where the events of the current tick begin in the log. */
  private logged = 0;
  /** What the last letter had of these. */
  private timers = 0;
  private subscribers: { readonly changes: number; readonly value: unknown } | undefined = undefined;
  private endings = 0;
  private standing: Standing | undefined = undefined;
  private readonly idleServicesAtStart: Standing['idleServices'];

  constructor(
    input: unknown,
    private readonly state: WiringNeeds,
  ) {
    const { owner, mode } = state.settings;
    if (hasMethod(input, 'generate') || isScript(input)) {
      const cure = isScript(input)
        ? 'A fake goes among named inputs, as in { query, search }.'
        : 'Generators go to explore, forAllObservable and forAllDStream.';
      wrongType(`${owner}: the input`, 'an array of batches, or an object of named inputs', input, cure);
    }
    const entries = isPlainObject(input) ? Object.entries(input) : undefined;
    const scripts = (entries ?? []).filter((entry): entry is [string, Script] => isScript(entry[1]));
    if (scripts.length > 0 && mode === 'dstream') {
      wrongType(
        `${owner}: the input ${scripts[0][0]}`,
        'a stream',
        scripts[0][1],
        'Services work with plain observables.',
      );
    }
    this.services = named(scripts, (name, script) => kindOfFake(script).play(name, script, state));
    this.idleServicesAtStart = this.idleServices();
    this.inputs = entries
      ? named(
          entries.filter(([, prefix]) => !isScript(prefix)),
          (name, prefix) => new InputPlayer(name, prefix, state),
        )
      : new Side(undefined, [new InputPlayer(undefined, input, state)]);
    this.sources = this.sourcesIn(entries);
    this.inputTicks = this.sources.reduce((longest, { ticks }) => (ticks > longest ? ticks : longest), 0);
    this.inputRecords = this.sources.reduce((sum, { records }) => sum + records, 0);
    state.snapshots.endOfInput();
  }

  /** The names of the streams and services. */
  get shape(): Shape {
    return { inputs: this.inputs.names, outputs: this.outputs.names, services: this.services.names! };
  }

  /** How many calls each service has had. */
  get callsMade(): Record<string, number> {
    return this.services.mirror(player => player.started) as Record<string, number>;
  }

  /** Whether a fake needs the global timers and `Date` on the clock of the case. */
  get needsVirtualGlobals(): boolean {
    return this.services.members.some(player => player.needsVirtualGlobals);
  }

  /** The bad luck that each fake has brought. */
  get badLuck(): Trace['badLuck'] {
    return this.services.mirror(player => player.badLuck) as Trace['badLuck'];
  }

  /** How many of the calls that have a script have begun. */
  get scriptedCalls(): number {
    let calls = 0;
    for (const { scriptedCalls } of this.services.members) calls += scriptedCalls;
    return calls;
  }

  private get subscriberChanges(): number {
    let changes = 0;
    for (const { subscriberChanges } of this.inputs.members) changes += subscriberChanges;
    for (const { holdingChanges } of this.services.members) changes += holdingChanges;
    return changes;
  }

  /** The next tick in which an input has something to send. */
  get nextTick(): number {
    let next = UNBOUNDED;
    for (const { nextTick } of this.sources) if (nextTick < next) next = nextTick;
    return next;
  }

  /** The names of the inputs that have had a subscriber; `input` for a single one. */
  get subscribedInputs(): string[] {
    const { inputs, services } = this;
    return [
      ...(inputs.names ?? ['input']).filter((_, index) => inputs.members[index].everSubscribed),
      ...services.names!.filter((_, index) => services.members[index].everSubscribed),
    ];
  }

  /** Whether any output has emitted a record. */
  get hadOutput(): boolean {
    return this.outputs.members.some(({ lastBatch }) => lastBatch.length > 0);
  }

  /** Whether the next letter would have no event, and the same counts as the last. */
  get isUnchanged(): boolean {
    const { events, clock } = this.state;
    return (
      events.position === this.logged &&
      clock.queue.countOfSubject === this.timers &&
      this.subscriberChanges === this.subscribers?.changes
    );
  }

  /** The subject's first argument. */
  argument(): unknown {
    const { inputs, services } = this;
    const streams = inputs.mirror(input => input.observable);
    return inputs.names
      ? Object.assign(
          streams as object,
          services.mirror(player => player.fake),
        )
      : streams;
  }

  /** Subscribes to what the subject returned. */
  connect(result: unknown): void {
    const { state } = this;
    // A signal or a getter takes no argument.
    if (typeof result === 'function' && result.length > 0 && !isObservable(result))
      wrongType(
        `${state.settings.owner}: the subject's output`,
        'an observable',
        result,
        'If that is an operator, apply it: input => input.pipe(operator).',
      );
    const entries =
      isObject(result) && !isArray(result) && !isObservable(result) && !hasMethod(result, 'unsubscribe')
        ? Object.entries(result)
        : [];
    this.outputs =
      entries.length > 0
        ? named(entries, (name, output) => new OutputRecorder(name, output, state))
        : new Side(undefined, [new OutputRecorder(undefined, result, state)]);
    for (const output of this.outputs.members) output.subscribe();
  }

  /** Sends the inputs of a tick, in the order of their keys, and tells whether there were any. */
  emit(tick: number): boolean {
    let any = false;
    for (const source of this.sources) any = source.emit(tick) || any;
    return any;
  }

  /** The letter of the tick that has just ended. */
  letter(): unknown {
    const { inputs, outputs, services } = this;
    const input = inputs.mirror(take);
    const output = outputs.mirror(take);
    if (this.state.settings.mode === 'dstream') return { input, output };
    const { events: log, clock } = this.state;
    const from = this.logged;
    const to = (this.logged = log.position);
    const before = this.standing ?? this.standingAtStart();
    const activity = services.members.length === 0 ? undefined : services.mirror(take);
    // Letters share these for as long as they stay the same.
    const { ended, lastBatches } = (this.standing = to > from ? this.standingNow(before) : before);
    const { subscriberChanges } = this;
    if (subscriberChanges !== this.subscribers?.changes)
      this.subscribers = { changes: subscriberChanges, value: inputs.mirror(subscribersOf) };
    const details = { timers: (this.timers = clock.queue.countOfSubject), log, from, to, before, lastBatches };
    return new TickLetter(input, output, ended, this.subscribers.value, activity, details);
  }

  private standingAtStart(): Standing {
    const { inputs, outputs, services } = this;
    const ended = { input: inputs.mirror(nothing), output: outputs.mirror(nothing) };
    const lastBatches = {
      input: inputs.mirror(noRecords),
      output: outputs.mirror(noRecords),
      services: services.mirror(noLists) as LastBatches['services'],
    };
    return { ended, lastBatches, idleServices: this.idleServicesAtStart };
  }

  private standingNow(before: Standing): Standing {
    const { inputs, outputs, services } = this;
    const { endings } = this.state.events;
    const ended =
      endings === this.endings ? before.ended : { input: inputs.mirror(endingOf), output: outputs.mirror(endingOf) };
    this.endings = endings;
    const lastBatches = {
      input: inputs.mirror(lastBatchOf),
      output: outputs.mirror(lastBatchOf),
      services:
        services.members.length === 0
          ? before.lastBatches.services
          : (services.mirror(lastListsOf) as LastBatches['services']),
    };
    return { ended, lastBatches, idleServices: this.idleServices() };
  }

  private idleServices(): Standing['idleServices'] {
    const { services } = this;
    return services.members.length === 0 ? undefined : (services.mirror(idleActivityOf) as Standing['idleServices']);
  }

  /** What each output emitted. */
  emissions(): unknown {
    return this.outputs.mirror(output => output.emissions());
  }

  private sourcesIn(entries: readonly (readonly [string, unknown])[] | undefined): readonly (InputPlayer | Player)[] {
    const { inputs, services } = this;
    if (entries === undefined || services.members.every(({ ticks }) => ticks === 0)) return inputs.members;
    const [streams, fakes] = [[...inputs.members], [...services.members]];
    return entries.flatMap<InputPlayer | Player>(([, part]) =>
      isScript(part) ? fakes.splice(0, 1).filter(({ ticks }) => ticks > 0) : streams.splice(0, 1),
    );
  }

  /** Lets the fakes clear up, once none of the subject's code will run again. */
  dispose(): void {
    for (const player of this.services.members) player.dispose();
  }

  /** Unsubscribes from the outputs. */
  disconnect(): void {
    for (const player of this.services.members) player.stop();
    for (const output of this.outputs.members) {
      try {
        output.unsubscribe();
      } catch (error) {
        this.state.errors.fail('The subject threw on being unsubscribed from', error);
      }
    }
  }
}
