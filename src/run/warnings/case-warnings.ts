import type { Warning, WarningCode } from '../../warnings/warning.js';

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

  remove(code: WarningCode): void {
    this.byCode.delete(code);
  }
}
