import type { HostProcess } from '../host/platform.js';

/** `FORCE_COLOR` decides if it is set; else colour needs a capable terminal, and no `NO_COLOR`. */
export function wantsColour({ env = {}, stdout }: HostProcess): boolean {
  if (env.FORCE_COLOR !== undefined) return env.FORCE_COLOR !== '0' && env.FORCE_COLOR !== 'false';
  return !env.NO_COLOR && env.TERM !== 'dumb' && stdout?.isTTY === true;
}

/** Colours the headings and the marks of a report. */
export function colourise(report: string): string {
  const paint = (on: number, off: number): string => `\u001b[${on}m$&\u001b[${off}m`;
  return report
    .replace(/^(Why|Timeline|Replay|Notes|Explored|As a fixed test)\b.*?:/gm, paint(1, 22))
    .replace(/[\^<] trigger(?!, decided)/g, paint(33, 39))
    .replace(/[\^<] ((trigger, )?decided|differs)/g, paint(31, 39));
}
