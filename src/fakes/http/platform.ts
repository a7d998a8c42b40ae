import type { Patch } from '../../clock/patches/patch.js';
import { builtin } from '../../host/platform.js';

type Globals = typeof globalThis;

/** What a body needs, and jest's jsdom lacks. */
const LENT_IF_MISSING = [
  'Request',
  'ReadableStream',
  'WritableStream',
  'TransformStream',
  'TextDecoder',
  'TextEncoder',
  'TextDecoderStream',
  'TextEncoderStream',
] as const;
/** The classes of what the subject gets, so that `instanceof` holds whatever a polyfill or jsdom has put there. */
const ALWAYS_LENT = ['Response', 'Headers'] as const;

const nodeGlobals = builtin('node:vm')?.runInThisContext('globalThis') as Globals | undefined;

/** Where the classes of the fetch standard are taken from. A test's own globals may be those of jsdom. */
export const platform: Globals = nodeGlobals ?? globalThis;

/** A browser reads its own bodies in real tasks. Node needs only microtasks. */
export const isBrowser = nodeGlobals === undefined;

/** Patches that give a case the classes that its realm lacks. */
export function lentClasses(): Patch[] {
  return [
    ...LENT_IF_MISSING.filter(name => globalThis[name] === undefined),
    ...ALWAYS_LENT.filter(name => globalThis[name] !== platform[name]),
  ].map(name => [globalThis, name, platform[name]]);
}
