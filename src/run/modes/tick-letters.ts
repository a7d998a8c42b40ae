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
    const input = inputs.mirror(take);
    const output = outputs.mirror(take);
    const { events, clock } = this.state;
    const logged = events.take();
    const before = this.standing ?? this.standingAtStart();
    const activity = services.members.length === 0 ? undefined : services.mirror(take);
    // Letters share these for as long as they stay the same.
    const { ended, lastBatches } = (this.standing = logged.length > 0 ? this.standingNow(before, logged) : before);
    const { subscriberChanges } = this;
    if (subscriberChanges !== this.subscribers?.changes)
      this.subscribers = { changes: subscriberChanges, value: inputs.mirror(subscribersOf) };
    this.timers = clock.queue.countOfSubject;
    const details = { timers: this.timers, logged, before, lastBatches };
    return new this.Letter(input, output, ended, this.subscribers.value, activity, details);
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

  private standingNow(before: Standing, logged: readonly LoggedEvent[]): Standing {
    const { inputs, outputs, services } = this.parts;
    const { endings } = this.state.events;
    const ended =
      endings === this.endings ? before.ended : { input: inputs.mirror(endingOf), output: outputs.mirror(endingOf) };
    this.endings = endings;
    const last = before.lastBatches;
    const lastBatches = {
      input: hasEventAt('input', logged) ? inputs.mirror(lastBatchOf) : last.input,
      output: hasEventAt('output', logged) ? outputs.mirror(lastBatchOf) : last.output,
      services: hasEventAt('services', logged) ? (services.mirror(lastListsOf) as typeof last.services) : last.services,
    };
    return { ended, lastBatches, idleServices: this.idleServices() };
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
