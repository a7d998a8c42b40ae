import { Queue } from '../../collections/queue.js';
import type { Ending, Written } from './chunks.js';
import { Splitter } from './pieces.js';
import type { SteppedCallScript } from './script.js';

/** Gets the steps of a call. */
export interface Receiver<Piece> {
  piece(piece: Piece): void;
  end(ending: Ending): void;
  /** Told in place of `end`. */
  cancelled(): void;
}

/** A failure that comes after so many pieces. It comes earlier if only the pieces that it `loses` are left. */
export interface Breakdown {
  readonly error: unknown;
  readonly after: number;
  readonly loses: number;
}

/** What a call needs of its fake. */
export interface Timing {
  /** The gap of a call that has no `gaps`. */
  readonly gap: number;
  after(ticks: number, work: () => void): { cancel(): void };
}

/** One call that is answered in steps: it sends what its server writes piece by piece, and then ends. */
export class SteppedCall<Piece> {
  isOpen = true;
  /** How many pieces have been written, and sent. */
  written = 0;
  sent = 0;
  /** How the server has ended the answer, if it has. */
  ending: Ending | undefined = undefined;
  breakdown: Breakdown | undefined = undefined;
  /** Whether it leaves out the gaps and cuts of its script, and sends all that it has in one step. */
  isHurried = false;
  private readonly unsent = new Queue<Piece>();
  private readonly splitter: Splitter;
  private gapsUsed = 0;
  private timer: { cancel(): void } | undefined = undefined;
  /** Whether a step is due, and waits for the server. */
  private isStarved = false;
  private wasCancelled = false;

  constructor(
    readonly script: SteppedCallScript,
    private readonly timing: Timing,
    private readonly receiver: Receiver<Piece>,
  ) {
    this.splitter = new Splitter(script);
  }

  /** The gap before its next step. */
  get nextGap(): number {
    const { gaps } = this.script;
    return gaps?.length ? gaps[this.gapsUsed % gaps.length] : this.timing.gap;
  }

  /** Its script with the cuts that the seeds picked, and without what its whole answer had no use for. */
  get played(): SteppedCallScript {
    const { script, splitter } = this;
    const isOver = !this.isOpen && !this.wasCancelled;
    const played = { ...script };
    if (script.cutSeeds && (isOver || this.written > 0)) delete played.cutSeeds;
    if (splitter.drawnCuts.length > 0) played.cuts = [...(script.cuts ?? []), ...splitter.drawnCuts];
    if (!isOver) return played;
    if (script.failAfter) played.failAfter = Math.min(script.failAfter, Math.max(1, this.sent));
    if (script.gaps) played.gaps = script.gaps.slice(0, this.gapsUsed);
    if (this.gapsUsed === 0) delete played.gaps;
    return played;
  }

  /** Runs `work` after some ticks, unless the call is over by then. */
  wait(ticks: number, work: () => void): void {
    if (this.isOpen) this.timer = this.timing.after(ticks, work);
  }

  /** Takes what the server has written. It throws if that is to be split, and cannot be. */
  write({ chunks, ending }: Written<Piece>): void {
    for (const piece of this.isHurried ? chunks : this.splitter.piecesOf(chunks)) {
      this.unsent.add(piece as Piece);
      this.written++;
    }
    this.ending = ending;
    if (this.isStarved) this.step();
  }

  /** Takes the next step after a gap. */
  stepLater(): void {
    if (this.isHurried) return this.step();
    this.wait(this.nextGap, () => this.step());
    this.gapsUsed++;
  }

  /** Sends a piece, and with the last one the completion; or else fails. */
  step(): void {
    this.isStarved = false;
    do {
      if (!this.isOpen) return;
      if (this.isBreakdownDue) return this.end({ error: this.breakdown!.error });
      if (this.sent === this.written) {
        this.isStarved = this.ending === undefined;
        return this.ending && this.end(this.ending);
      }
      this.sent++;
      this.receiver.piece(this.unsent.take()!);
    } while (this.isHurried || (this.sent === this.written && this.ending === 'complete' && !this.breakdown));
    this.stepLater();
  }

  /** Ends it now. */
  end(ending: Ending): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.receiver.end(ending);
  }

  /** Cancels it, unless it has ended. */
  cancel(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.wasCancelled = true;
    this.timer?.cancel();
    this.receiver.cancelled();
  }

  private get isBreakdownDue(): boolean {
    const { breakdown, sent } = this;
    if (breakdown === undefined) return false;
    return sent >= breakdown.after || (this.ending !== undefined && this.written - sent <= breakdown.loses);
  }
}
