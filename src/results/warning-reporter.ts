import { layOutReport } from '../report/sections.js';
import { withoutAllowed, linesOf, type Warning, type WarningOptions } from '../warnings/warning.js';

/** Acts on the warnings about single cases, as their options say. Each is printed once for as long as this lives. */
export class WarningReporter {
  private readonly printed = new Set<string>();

  /** Returns the report of a failure if warnings are to fail the test; else it prints the new ones. */
  report(
    headline: string,
    all: readonly Warning[],
    options: WarningOptions,
    keyOf: (warning: Warning) => string,
  ): string | undefined {
    const warnings = withoutAllowed(all, options);
    if (warnings.length === 0) return undefined;
    if (options.warnings === 'fail')
      return layOutReport({ headline: `${headline} is in doubt.`, why: linesOf(warnings) });
    const fresh = warnings.filter(each => !this.printed.has(keyOf(each)));
    for (const each of fresh) this.printed.add(keyOf(each));
    const lines = fresh.map(({ code, message }) => `  [${code}] ${message.replaceAll('\n', ' ')}`);
    if (fresh.length > 0) console.warn([`rxjs-ltl: ${headline} is in doubt.`, ...lines].join('\n'));
    return undefined;
  }
}
