import type { Player } from '../../fakes/core/player.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import type { Lane, LoggedEvent } from '../events.js';
import type { InputPlayer } from '../input-player.js';
import type { BatchLetter, LastBatches, Standing, TickLetter } from '../letter.js';
import type { OutputRecorder } from '../output-recorder.js';
import { take, type LetterNeeds, type Letters, type Parts } from './mode.js';

const endingOf = (stream: InputPlayer | OutputRecorder): unknown => stream.ended;
const lastBatchOf = (stream: InputPlayer | OutputRecorder): unknown => stream.lastBatch;
const lastListsOf = (player: Player): unknown => player.lastLists;
const idleActivityOf = (player: Player): object => player.idleActivity;
const nothing = (): undefined => undefined;
const noRecords = (): unknown => NO_RECORDS;
const noLists = (): object => ({});
const subscribersOf = (input: InputPlayer): number => input.subscribers;

function hasEventAt(source: Lane['source'], logged: readonly LoggedEvent[]): boolean {
  for (let index = 0; index < logged.length; index++) if (logged[index].lane.source === source) return true;
  return false;
}

/** Makes the letters that have `ended`, `latest` and `services`. */
export class TickLetters implements Letters {
  /** What the last letter had of these. */
  private timers = 0;
  private subscribers: { readonly changes: number; readonly value: unknown } | undefined = undefined;
  private endings = 0;
  private start: Standing | undefined = undefined;
  private standing: Standing | undefined = undefined;
  private readonly idleServicesAtStart: Standing['idleServices'];

  constructor(
    private readonly parts: Parts,
    private readonly state: LetterNeeds,
    private readonly Letter: typeof TickLetter | typeof BatchLetter,
  ) {
    this.idleServicesAtStart = this.idleServices();
  }

  get isUnchanged(): boolean {
    const { events, clock } = this.state;
    return (
      events.isEmpty &&
      clock.queue.countOfSubject === this.timers &&
      this.subscriberChanges === this.subscribers?.changes
    );
  }

  next(): unknown {
    const { inputs, outputs, services } = this.parts;
    const { events, clock } = this.state;
    const logged = events.take();
    const start = (this.start ??= this.standingAtStart());
    const before = this.standing ?? start;
    const { subscriberChanges } = this;
    const hasOtherSubscribers = subscriberChanges !== this.subscribers?.changes;
    if (hasOtherSubscribers) this.subscribers = { changes: subscriberChanges, value: inputs.mirror(subscribersOf) };
    this.timers = clock.queue.countOfSubject;

    // Letters share each part for as long as it stays the same.
    if (logged.length === 0 && !hasOtherSubscribers)
      return this.letter(logged, before, start.lastBatches.input, start.lastBatches.output, before.idleServices);
    let { input, output } = start.lastBatches;
    let { input: lastInput, output: lastOutput, services: lastLists } = before.lastBatches;
    let { ended, idleServices } = before;
    const hasFakeEvent = hasEventAt('services', logged);
    if (hasFakeEvent || hasOtherSubscribers) idleServices = this.idleServices();
    let activity: unknown = idleServices;
    if (hasEventAt('input', logged)) {
      input = inputs.mirror(take);
      lastInput = inputs.mirror(lastBatchOf);
    }
    if (hasEventAt('output', logged)) {
      output = outputs.mirror(take);
      lastOutput = outputs.mirror(lastBatchOf);
    }
    if (hasFakeEvent) {
      activity = services.mirror(take);
      lastLists = services.mirror(lastListsOf) as LastBatches['services'];
    }
    if (events.endings !== this.endings) ended = { input: inputs.mirror(endingOf), output: outputs.mirror(endingOf) };
    this.endings = events.endings;
    this.standing = { ended, lastBatches: { input: lastInput, output: lastOutput, services: lastLists }, idleServices };
    return this.letter(logged, before, input, output, activity);
  }

  private letter(
    logged: readonly LoggedEvent[],
    before: Standing,
    input: unknown,
    output: unknown,
    activity: unknown,
  ): unknown {
    const { ended, lastBatches } = this.standing!;
    const details = { timers: this.timers, logged, before, lastBatches, noBatches: this.start!.lastBatches };
    return new this.Letter(input, output, ended, this.subscribers!.value, activity, details);
  }

  private standingAtStart(): Standing {
    const { inputs, outputs, services } = this.parts;
    const ended = { input: inputs.mirror(nothing), output: outputs.mirror(nothing) };
    const lastBatches = {
      input: inputs.mirror(noRecords),
      output: outputs.mirror(noRecords),
      services: services.mirror(noLists) as LastBatches['services'],
    };
    return { ended, lastBatches, idleServices: this.idleServicesAtStart };
  }

  private idleServices(): Standing['idleServices'] {
    const { services } = this.parts;
    return services.members.length === 0 ? undefined : (services.mirror(idleActivityOf) as Standing['idleServices']);
  }

  private get subscriberChanges(): number {
    let changes = 0;
    for (const { subscriberChanges } of this.parts.inputs.members) changes += subscriberChanges;
    for (const { holdingChanges } of this.parts.services.members) changes += holdingChanges;
    return changes;
  }
}
