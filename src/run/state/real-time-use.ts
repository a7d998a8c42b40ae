import { misuse } from '../../arguments/checks.js';
import type { RealUse } from '../../clock/virtual-time/clock-listener.js';
import { countOpenHandles, isIoPending } from '../../clock/real-work/pending-io.js';
import { here, isToolAt, siteOf } from '../../host/call-site.js';
import { duration } from '../../printing/duration.js';
import type { CaseWarnings } from '../warnings/case-warnings.js';
import { codeFor, pastFakeFetch, realTime } from '../warnings/real-time.js';
import type { Settings } from '../options.js';
import type { CaseErrors } from './case-errors.js';

const TWO_COPIES =
  'The subject uses another copy of RxJS than rxjs-ltl does, so its timers are not on the virtual clock. ' +
  'Find the copies with `npm ls rxjs`, and merge them with `npm dedupe` or an alias in your bundler.';
/** Node tells of work that it does at once, too. */
const SYNCHRONOUS = /([a-z]Sync|\bsync[A-Z]|structuredClone)\w* (\[as \w+\] )?\(node:/;
/** Node sets a timer of its own after an uncaught exception. */
const AFTER_EXCEPTION = /\(node:timers:.*\n.*node:internal\/process\/execution/;
/** A test runner's own calls are passed over, but finding that out is slow. */
const MOST_LOOKS = 20;

/** The error for real work that has not ended in time. */
export function endlessWork({ owner, setUpTimeoutMs }: Settings, name: string, place: Error): Error {
  const site = siteOf(place);
  const problem = `the subject's real work did not end within ${duration(setUpTimeoutMs)}. It was waiting for ${name}${site ? `, started at ${site}` : ''}.`;
  return misuse(new RangeError(`${owner}: ${problem} Replace it with a fake service, or raise setUpTimeoutMs.`));
}

/** Follows what a subject does on real time: that is waited for in a set-up or a teardown, and else is a warning. */
export class RealTimeUse {
  /** Whether the global `fetch` is a fake's. */
  hasFakeFetch = false;
  private isAllowed = false;
  /** The sockets and processes that were open before any set-up or teardown, such as a suite's database connection. */
  private earlierHandles: number | undefined = undefined;
  /** How long the real timers that the subject has started may still take. */
  private timersMs = 0;
  private readonly openIo: (() => boolean)[] = [];
  private looks = 0;
  private hasRealInterval = false;

  constructor(
    private readonly errors: CaseErrors,
    private readonly warnings: CaseWarnings,
  ) {}

  /** Whether a real timer of the subject is running. */
  get hasTimer(): boolean {
    return this.timersMs > 0;
  }

  /** Whether real I/O may be under way; undefined where that cannot be seen. */
  get hasIo(): boolean | undefined {
    return this.openIo.some(isOpen => isOpen()) || isIoPending(this.earlierHandles ?? 0);
  }

  /** Notes the handles that are open and not the subject's, unless that has been done. It is slow. */
  countEarlierHandles(): void {
    this.earlierHandles ??= countOpenHandles();
  }

  /** Says whether a set-up or a teardown is running, which may take real time. */
  allow(isAllowed: boolean): void {
    this.isAllowed = isAllowed;
  }

  /** Takes back the warnings so far: their causes turned out to be part of an async set-up. */
  withdrawWarnings(): void {
    for (const use of ['timer', 'clock', 'work'] as const)
      if (use !== 'timer' || !this.hasRealInterval) this.warnings.remove(`real-${use}`);
  }

  /** Notes that some real time has been waited. */
  notePause(ms: number): void {
    this.timersMs -= ms;
  }

  /** Notes a use of real time. For a timer, `delay` is what it was given. */
  note(use: RealUse, name: string, delay?: unknown): void {
    if (name === 'setInterval' && here().stack?.includes('requestAsyncId')) {
      const error = misuse(new Error(TWO_COPIES));
      this.errors.abort(error);
      throw error;
    }
    if (use === 'timer' && name !== 'setInterval') this.timersMs = Math.max(this.timersMs, (Number(delay) || 0) + 1);
    if (!this.isAllowed || name === 'setInterval') this.warn(use, name);
  }

  /** Notes I/O of the subject's own, with a function that tells whether more may come of it. */
  noteOpenIo(isOpen: () => boolean): void {
    this.openIo.push(isOpen);
  }

  private warn(use: RealUse, name: string): void {
    const { warnings } = this;
    // A real timer that a patched function has seen is not news to the hook that sees everything.
    if (warnings.has(codeFor(use)) || (use === 'work' && name.includes('timer') && warnings.has('real-timer'))) return;
    if (this.looks++ >= MOST_LOOKS) return;
    const place = here();
    if (isToolAt(place) || (use === 'work' && [SYNCHRONOUS, AFTER_EXCEPTION].some(own => own.test(place.stack ?? ''))))
      return;
    this.hasRealInterval ||= name === 'setInterval';
    const mayBeFetch = use === 'work' && this.hasFakeFetch;
    warnings.add(codeFor(use), () => (mayBeFetch && pastFakeFetch(name, place)) || realTime(use, name, place));
  }
}
