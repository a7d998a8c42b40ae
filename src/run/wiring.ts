import { isObservable } from 'rxjs';
import { wrongType } from '../arguments/checks.js';
import type { Patch } from '../clock/patches/patch.js';
import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import type { Player } from '../fakes/core/player.js';
import { isScript, kindOfFake, type Script } from '../fakes/fake-kinds.js';
import { UNBOUNDED } from '../host/fast-globals.js';
import { entriesOf, hasMethod, isArray, isObject, isPlainObject } from '../values/kinds.js';
import type { InputNeeds, InputPlayer } from './input-player.js';
import type { Letters, Parts } from './modes/mode.js';
import type { Settings } from './options.js';
import { SINGLE_INPUT } from './order/input-order.js';
import type { EventSources } from './order/resolve-order.js';
import type { OutputNeeds, OutputRecorder } from './output-recorder.js';
import type { EngineOperators } from './state/engine-operators.js';
import { Side, namedSide } from './side.js';
import type { CaseRecord, Shape } from './trace.js';
import type { Context } from './types.js';
import type { CaseWarnings } from './warnings/case-warnings.js';

/** What the inputs, outputs and fakes of a case may touch of it. */
export interface WiringNeeds extends InputNeeds, OutputNeeds {
  readonly settings: Settings;
  readonly clock: VirtualClock;
  readonly warnings: CaseWarnings;
  readonly operators: EngineOperators;
}

/** The code under test, with its types set aside. */
export type Subject = (input: never, context: Context) => unknown;

/** Connects a subject to the inputs and services of one case. */
export class Wiring implements Parts {
  readonly inputTicks: number;
  readonly inputRecords: number;
  readonly inputs: Side<InputPlayer>;
  readonly services: Side<Player>;
  outputs = new Side<OutputRecorder>(undefined, []);
  readonly letters: Letters;
  /** What had happened at each fake when the subject was disconnected. */
  tallies: CaseRecord['tallies'] = {};
  /** The last tick in which an input had a record or its ending. */
  lastInputTick = 0;
  /** The inputs, and the fakes that act by themselves, in the order of their keys. */
  private readonly sources: readonly (InputPlayer | Player)[];
  constructor(
    private readonly input: unknown,
    private readonly state: WiringNeeds,
  ) {
    const { owner, mode } = state.settings;
    if (hasMethod(input, 'generate') || isScript(input)) {
      const cure = isScript(input)
        ? 'A fake goes among named inputs, as in { query, search }.'
        : 'Generators go to explore, forAllObservable and forAllDStream.';
      wrongType(`${owner}: the input`, 'an array of batches, or an object of named inputs', input, cure);
    }
    const entries = isPlainObject(input) ? entriesOf(input) : undefined;
    const scripts = (entries ?? []).filter((entry): entry is [string, Script] => isScript(entry[1]));
    if (scripts.length > 0 && !mode.hasEvents) {
      wrongType(
        `${owner}: the input ${scripts[0][0]}`,
        'a stream',
        scripts[0][1],
        'For fakes beside DStreams, use exploreDStream.',
      );
    }
    this.services = namedSide(scripts, (name, script) => kindOfFake(script).play(name, script, state));
    this.inputs = entries
      ? namedSide(
          entries.filter(([, prefix]) => !isScript(prefix)),
          (name, prefix) => mode.input(name, prefix, state),
        )
      : new Side(undefined, [mode.input(undefined, input, state)]);
    this.letters = mode.letters(this, state);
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

  /** How many moves each user has made that had any to make. */
  get movesMade(): CaseRecord['movesMade'] {
    const { names, members } = this.services;
    const moves: [string, number][] = [];
    members.forEach(({ movesMade }, index) => movesMade === undefined || moves.push([names![index], movesMade]));
    return moves;
  }

  /** The input, with the script of each fake as it was played. */
  get playedInput(): unknown {
    const { input, services } = this;
    const { names, members } = services;
    const isSame = members.every(({ played }, index) => played === (input as Record<string, unknown>)[names![index]]);
    return isSame ? input : { ...(input as object), ...(services.mirror(player => player.played) as object) };
  }

  /** Whether a fake needs the global timers and `Date` on the clock of the case. */
  get needsVirtualGlobals(): boolean {
    return this.services.members.some(player => player.needsVirtualGlobals);
  }

  /** What the fakes put in place while the case runs. */
  get patches(): Patch[] {
    const all: Patch[] = [];
    for (const player of this.services.members)
      for (const patch of player.patches)
        if (!all.some(([owner, key]) => owner === patch[0] && key === patch[1])) all.push(patch);
    return all;
  }

  /** The bad luck that each fake has brought. */
  get badLuck(): CaseRecord['badLuck'] {
    return this.services.mirror(player => player.badLuck) as CaseRecord['badLuck'];
  }

  /** What each fake has to say in a report. */
  get fakeNotes(): CaseRecord['fakeNotes'] {
    return this.services.mirror(player => player.notes) as CaseRecord['fakeNotes'];
  }

  /** How many of the calls that have a script have begun. */
  get scriptedCalls(): number {
    let calls = 0;
    for (const { scriptedCalls } of this.services.members) calls += scriptedCalls;
    return calls;
  }

  /** What the fakes have cost beyond their timers and events, in firings. */
  get workOfFakes(): number {
    let sum = 0;
    for (const { work } of this.services.members) sum += work;
    return sum;
  }

  /** For each connection, how many of its messages and drops have been played. */
  get actionsTaken(): number[] {
    return this.services.members.flatMap(player => player.actionsTaken ?? []);
  }

  /** How many empty batches it takes the engine's windows and time-outs to drain. */
  get drainTicks(): number {
    return this.state.operators.drainTicks;
  }

  /** How many events the case has had. */
  get events(): number {
    return this.state.events.position;
  }

  /** How often the subject's state has been read for `watch`. */
  get polls(): number {
    return this.state.polls.runs;
  }

  /** How many values were walked to guard its records. */
  get valuesWalked(): number {
    return this.state.snapshots.walked;
  }

  /** Whether some input has neither completed nor failed. */
  get hasOpenInput(): boolean {
    return this.inputs.members.some(({ ended }) => ended === undefined);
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
    const names: string[] = [];
    for (const side of [inputs, services])
      for (let index = 0; index < side.members.length; index++)
        if (side.members[index].everSubscribed) names.push(side.names?.[index] ?? 'input');
    return names;
  }

  /** Whether any output has emitted a record. */
  get hadOutput(): boolean {
    return this.outputs.members.some(({ lastBatch }) => lastBatch.length > 0);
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
    const { mode } = state.settings;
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
        ? namedSide(entries, (name, output) => mode.output(name, output, state))
        : new Side(undefined, [mode.output(undefined, result, state)]);
    for (const output of this.outputs.members) output.subscribe();
  }

  /** Sends the inputs of a tick, in the order of their keys, and tells whether there were any. */
  emit(tick: number): boolean {
    let any = false;
    const { sources } = this;
    for (let index = 0; index < sources.length; index++) {
      if (tick >= sources[index].nextTick) this.lastInputTick = tick;
      any = sources[index].emit(tick) || any;
    }
    return any;
  }

  /** The inputs and the fakes that act by themselves, for a case that sends their events in an order of its own. */
  eventSources(): EventSources {
    const { inputs, services } = this;
    const members = [...inputs.members, ...services.members];
    const names = [...(inputs.names ?? [SINGLE_INPUT]), ...services.names!];
    return new Map(this.sources.map(source => [names[members.indexOf(source)], source]));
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
    this.tallies = this.services.mirror(player => ({ ...player.tally })) as CaseRecord['tallies'];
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
