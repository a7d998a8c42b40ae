import type { RealUse } from '../../clock/virtual-time/clock-listener.js';
import { warning, type Warning, type WarningCode } from '../../warnings/warning.js';

const VIRTUAL_GLOBALS = 'Use explore, or pass { virtualGlobals: true } after the subject.';

/** The code of the warning about a use of real time. */
export const codeFor = (use: RealUse): WarningCode => (use === 'other clock' ? 'real-clock' : `real-${use}`);

/** Node's `fetch` has its own timers, too. */
const IN_REAL_FETCH = /node:internal\/deps\/undici/;

/** `real-work`, where a case with a `fakeHttp` has got past that. */
export function pastFakeFetch(name: string, place: Error): Warning | undefined {
  if (name !== 'network I/O' && !IN_REAL_FETCH.test(place.stack ?? '')) return undefined;
  return warning(
    'real-work',
    'The subject started network I/O past its fakeHttp. A fetch that was saved before the case, as at import, is the real one; and the fake does not replace node:http or XMLHttpRequest.',
    'Give the client http.fetch, make it inside the subject, or look fetch up when it is called.',
    place,
  );
}

/** `real-timer`, `real-clock` and `real-work`. */
export function realTime(use: RealUse, name: string, place: Error): Warning {
  const [cause, cure] = {
    timer: [`The subject called the real ${name}, which a case does not wait for.`, VIRTUAL_GLOBALS],
    clock: [`The subject read the real ${name}, which ticks do not advance.`, VIRTUAL_GLOBALS],
    'other clock': [
      `The subject read the real ${name}, which ticks do not advance.`,
      'Read Date.now or performance.now instead.',
    ],
    work: [
      `The subject started ${name}, which a case does not wait for.`,
      'Replace it with a fake service, or look the timer function up when it is called.',
    ],
  }[use];
  return warning(codeFor(use), cause, cure, place);
}
