import type { Warning, WarningCode } from '../../warnings/warning.js';
import { responseIsArbitrary } from './response-is-arbitrary.js';

/** The warnings about one case, the first of each code. Each is put into words only when it is asked for. */
export class CaseWarnings {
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

  remove(code: WarningCode): void {
    this.byCode.delete(code);
  }
}
