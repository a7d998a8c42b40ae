import { forgetOldest } from '../limits.js';
import type { LetterEvent, Tick } from '../tick.js';

/** The first call of this many of the latest requests is remembered. */
const REMEMBERED_REQUESTS = 10_000;

/**
 * Tells a second layer of retries from a queue of equal requests, as in a poller with `concatMap`. Both call at once
 * after the last failure. But what waits in a queue came from an input or a timer that made no call at its own time.
 */
export class CallCauses {
  /** The names of the fakes whose calls the rule is about. */
  private readonly fakes = new Set<string | undefined>();
  private inputs = 0;
  /** How many inputs and firings of timers there have been, how many led to an event of those fakes, and the last that did. */
  private causes = 0;
  private explained = 0;
  private lastExplained = -1;
  private previousCauses = -1;
  private readonly unexplainedAtFirstCall = new Map<unknown, number>();

  /** Whether the event before the latest led to it, with no input or timer between them. */
  get isAtOnce(): boolean {
    return this.causes === this.previousCauses;
  }

  /** Whether an event is one of those fakes'. */
  isOfFake(event: LetterEvent | undefined): boolean {
    return event?.source === 'services' && this.fakes.has(event.name);
  }

  /** Takes in the next event, which may be a call or its failure. A letter without an order of events shows no causes. */
  read(tick: Tick, position: number, isCall: boolean): void {
    const firings = tick.stampOf(position)?.firings;
    if (firings === undefined) return;
    const event = tick.eventAt(position)!;
    if (isCall && event.source === 'services') this.fakes.add(event.name);
    if (event.source === 'input' && event.kind === 'record') this.inputs++;
    this.previousCauses = this.causes;
    this.causes = firings + this.inputs;
    if (this.causes === this.lastExplained || !this.isOfFake(event)) return;
    this.lastExplained = this.causes;
    this.explained++;
  }

  /** Notes that the latest event is a call for a request, and tells whether it may have waited in a queue. */
  mayHaveWaited(key: unknown): boolean {
    if (this.previousCauses < 0) return true;
    const { unexplainedAtFirstCall: known } = this;
    const unexplained = this.causes - this.explained;
    if (!known.has(key)) known.set(key, unexplained);
    forgetOldest(known, REMEMBERED_REQUESTS);
    return known.get(key) !== unexplained;
  }
}
