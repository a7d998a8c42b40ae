import { builtin } from '../../host/platform.js';
import type { Chance } from '../../random/chance.js';
import { current, replacing, type Callback, type Patch, type PatchMaker } from './patch.js';

/** Gives the seeded result of a call. The real function has checked the arguments, and made a result to overwrite. */
type Redraw = (chance: Chance, result: never, parameters: never[]) => unknown;

let isFormattingStack = false;

/** With `atOnce`, the function also takes a callback, and that is its form without one. */
const seeded = (redraw: Redraw, atOnce?: Callback): PatchMaker =>
  replacing(
    real =>
      new Proxy(real, {
        apply(_real, self, parameters: never[]): unknown {
          const owner = current.clockOwner;
          if (owner?.chance === undefined || isFormattingStack) return real.apply(self, parameters);
          const callback = parameters.at(-1) as unknown;
          if (atOnce === undefined || typeof callback !== 'function')
            return redraw(owner.chance, real.apply(self, parameters) as never, parameters);
          const given = parameters.slice(0, -1);
          const result = redraw(owner.chance, atOnce(...given) as never, given);
          return void owner.clock.setFakeTimer(() => void (callback as Callback)(null, result), 0);
        },
      }),
  );

const fill: Redraw = (chance, result: ArrayBufferView | ArrayBuffer, [, offset = 0, size]: (number | undefined)[]) => {
  const view = ArrayBuffer.isView(result) ? result : new Uint8Array(result);
  const unit = (view as Partial<Uint8Array>).BYTES_PER_ELEMENT ?? 1;
  const length = size === undefined ? view.byteLength - offset * unit : size * unit;
  chance.fill(new Uint8Array(view.buffer, view.byteOffset + offset * unit, length));
  return result;
};
const fillAll: Redraw = (chance, result) => fill(chance, result, []);
const uuid: Redraw = chance => chance.uuid();
const integer: Redraw = (chance, _result, [first, second]: (number | undefined)[]) => {
  const [least, bound] = second === undefined ? [0, first!] : [first!, second];
  return least + Math.floor((bound - least) * chance.fraction());
};

// Source maps are sorted with `Math.random`, and only for the first stack that is read.
const stackFormatter = replacing(
  real =>
    function (...parameters) {
      const was = isFormattingStack;
      isFormattingStack = true;
      try {
        return real.apply(this, parameters);
      } finally {
        isFormattingStack = was;
      }
    },
);

const node = builtin('node:crypto') as unknown as Record<string, Callback> | undefined;
// Under jsdom these are two classes.
const webCryptos = new Set(
  [globalThis.crypto, node?.webcrypto].flatMap(each => (each ? [Object.getPrototypeOf(each) as object] : [])),
);

type Row = readonly [owner: object | undefined, key: string, maker: PatchMaker];

const ROWS: readonly Row[] = [
  ...[...webCryptos].flatMap((owner): Row[] => [
    [owner, 'getRandomValues', seeded(fillAll)],
    [owner, 'randomUUID', seeded(uuid)],
  ]),
  [node, 'randomUUID', seeded(uuid)],
  [node, 'randomBytes', seeded(fillAll, node?.randomBytes)],
  [node, 'randomFillSync', seeded(fill)],
  [node, 'randomFill', seeded(fill, node?.randomFillSync)],
  [node, 'randomInt', seeded(integer, node?.randomInt)],
];
const valueOf = ([owner, key]: Row): unknown => owner && Reflect.get(owner, key);
const originals = ROWS.map(valueOf).map(real => (typeof real === 'function' && !('mock' in real) ? real : null));
const mathRandom = seeded(chance => chance.fraction());
let nativeRandom: unknown = undefined;

function isMathRandomNative(): boolean {
  const { random } = Math;
  if (random !== nativeRandom && /^function random\(\) \{\s*\[native/.test(String(random))) nativeRandom = random;
  return random === nativeRandom;
}

/** Patches that make random values follow the case's seed. A function that the user has replaced stays theirs. */
export function chancePatches(): Patch[] {
  const patches = stackFormatter(Error, 'prepareStackTrace');
  if (isMathRandomNative()) patches.push(...mathRandom(Math, 'random'));
  ROWS.forEach((row, index) => valueOf(row) === originals[index] && patches.push(...row[2](row[0], row[1])));
  return patches;
}
