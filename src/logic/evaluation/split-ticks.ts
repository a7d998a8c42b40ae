import { isArray, isObject } from '../../values/kinds.js';
import { overlay } from '../../values/overlay.js';
import type { HappeningLog, RuleInstant, Watched } from '../syntax/rule-definition.js';

type Fields = Readonly<Record<string, unknown>>;

/** What is known of the happenings that have one source text. A binder makes new functions from it all the time. */
interface Use {
  readonly happening: Watched;
  heldOnEvent: boolean;
  heldOnTick: boolean;
  lastTried: unknown;
}

function holdsOn({ pick }: Watched, letter: unknown): boolean {
  try {
    const result = pick(letter);
    return result === true || (isArray(result) && result.length > 0);
  } catch {
    // It may rely on there being one event.
    return false;
  }
}

/** A letter with the lists of one event, and all that keeps its value, such as `latest` and `open`, as at the end of its tick. */
function withLastingFieldsOf(tick: Fields, event: Fields): unknown {
  const listsOf = (activity: Fields): Fields =>
    Object.fromEntries(
      [...Object.keys(activity), ...Object.getOwnPropertyNames(Object.getPrototypeOf(activity))].flatMap(key =>
        key !== 'openCalls' && isArray(activity[key]) ? [[key, activity[key]]] : [],
      ),
    );
  const { input, output, events, services } = event;
  if (!isObject(services)) return overlay(tick, { input, output, events });
  const fakes = Object.entries(tick.services as Record<string, object>).map(([name, activity]): [string, object] => [
    name,
    overlay(activity, listsOf(services[name] as Fields)),
  ]);
  return overlay(tick, { input, output, events, services: Object.fromEntries(fakes) });
}

/** Finds, over many words, the happenings that need several events at once, and so are lost when a rule splits a tick. */
export class SplitTicks implements HappeningLog {
  private readonly bySource = new Map<string, Use>();
  private readonly byHappening = new WeakMap<Watched, Use>();

  noteHeld(happening: Watched): void {
    this.useOf(happening).heldOnEvent = true;
  }

  noteMissed(happening: Watched, { letter, events }: RuleInstant): void {
    const use = this.useOf(happening);
    if (use.heldOnEvent || use.heldOnTick || use.lastTried === letter) return;
    use.lastTried = letter;
    use.heldOnTick =
      holdsOn(happening, letter) &&
      !events!.some(event => holdsOn(happening, withLastingFieldsOf(letter as Fields, event as Fields)));
  }

  /** Those that held on a whole tick, and on no single event. */
  lost(): Watched[] {
    return [...this.bySource.values()].filter(use => use.heldOnTick && !use.heldOnEvent).map(use => use.happening);
  }

  private useOf(happening: Watched): Use {
    const known = this.byHappening.get(happening);
    if (known) return known;
    const source = String(happening.pick);
    const use = this.bySource.get(source) ?? { happening, heldOnEvent: false, heldOnTick: false, lastTried: undefined };
    this.bySource.set(source, use);
    this.byHappening.set(happening, use);
    return use;
  }
}
