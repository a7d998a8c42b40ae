import { Suspicions } from '../../warnings/suspicions.js';
import type { Warning, WarningCode } from '../../warnings/warning.js';
import { responseIsArbitrary } from './response-is-arbitrary.js';
import { mistakeAsReply, refusedRequest } from './suspect-values.js';

/** The warnings about one case, the first of each code. Each is put into words only when it is asked for. */
export class CaseWarnings {
  readonly suspicions = new Suspicions();
  private readonly byCode = new Map<WarningCode, () => Warning>();

  get all(): ReadonlyMap<WarningCode, () => Warning> {
    return this.byCode;
  }

  has(code: WarningCode): boolean {
    return this.byCode.has(code);
  }

  add(code: WarningCode, word: () => Warning): void {
    if (!this.has(code)) this.byCode.set(code, word);
  }

  /** For the fakes, which know nothing of warnings. */
  noteArbitraryResponse(fake: string): void {
    this.add('response-is-arbitrary', () => responseIsArbitrary(fake));
  }

  /** A status that the `respond` of a fake HTTP server gave, or 0 for a network error. */
  noteStatus(fake: string, request: unknown, status: number): void {
    if (status < 400 || status >= 500) this.suspicions.clear(`answers ${fake}`);
    else this.suspicions.raise(`answers ${fake}`, () => refusedRequest(fake, request, status));
  }

  /** What a caller got. Other errors clear nothing, since a fake's failures come before the code with the mistake. */
  noteReply(client: string, { kind, value }: { kind: string; value?: unknown }): void {
    if (kind === 'error') this.suspicions.raise(`callers ${client}`, () => mistakeAsReply(client, value));
    else this.suspicions.clear(`callers ${client}`);
  }

  remove(code: WarningCode): void {
    this.byCode.delete(code);
  }
}
