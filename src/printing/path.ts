import type { Step } from '../values/first-difference.js';
import { print, printKey } from './print.js';

const LONGEST_KEY = 30;
/** Of a longer path, only its two ends are printed. */
const MOST_STEPS = 10;

function printStep(step: Step): string {
  if (typeof step === 'object') return 'member' in step ? '(a member)' : `.get(${print(step.mapKey, LONGEST_KEY)})`;
  const key = typeof step === 'number' ? `${step}` : printKey(step);
  return key.startsWith('[') ? key : /^[\d"]/.test(key) ? `[${key}]` : `.${key}`;
}

/** The way into a value as code, such as `.items[3].name`. */
export function printPath(path: readonly Step[]): string {
  if (path.length <= MOST_STEPS) return path.map(printStep).join('');
  return `${printPath(path.slice(0, MOST_STEPS / 2))}…${printPath(path.slice(-MOST_STEPS / 2))}`;
}
