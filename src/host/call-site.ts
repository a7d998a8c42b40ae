const FRAME = /(?:\(|^\s*at (?:async )?|@)((?:[a-z-]+:)?[^()@]*(?:@[^()@]*)*):(\d+):(\d+)\)?$/;
const TOOLS =
  /node_modules[\\/](\.pnpm[\\/])?@?(jest|vitest|vite|expect|pretty-format|jsdom|fast-check|zone\.js|source-map)/;
const RXJS = /node_modules[\\/]rxjs[\\/]/;
const DEEPEST_FRAME = 40;

type Frame = Readonly<Record<'file' | 'line' | 'column', string>>;

function framesOf({ stack = '' }: Error): Frame[] {
  return stack.split('\n').flatMap(text => {
    const [, file, line, column] = FRAME.exec(text) ?? [];
    return file ? [{ file: file.replace(/^file:\/\//, ''), line, column }] : [];
  });
}

/** Notes where we are. That is cheap until the place is asked for. */
export function here(frames = DEEPEST_FRAME): Error {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', frames);
  const place = new Error();
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return place;
}

const loadedAt = here(1);
let ownRoot: string | undefined;

function foreignFrames(place: Error): Frame[] {
  ownRoot ??= framesOf(loadedAt)[0]?.file.replace(/host[\\/]call-site\.\w+$/, '') ?? '';
  return framesOf(place).filter(
    ({ file }) => !file.startsWith(ownRoot!) && !file.startsWith('node:') && !RXJS.test(file),
  );
}

/** Whether the nearest caller is a test runner or its like, going about its own business. */
export function isToolAt(place: Error): boolean {
  const [nearest] = foreignFrames(place).filter(({ file }) => !file.includes('zone.js'));
  return nearest !== undefined && TOOLS.test(nearest.file);
}

/** The nearest position in the user's own code, or else in a library that they use. */
export function positionOf(place: Error): Frame | undefined {
  const frames = foreignFrames(place).filter(({ file }) => !TOOLS.test(file));
  return frames.find(({ file }) => !file.includes('node_modules')) ?? frames[0];
}

/** That position as a file and a line. */
export function siteOf(place: Error | undefined): string | undefined {
  const frame = place && positionOf(place);
  const folder = (globalThis as { process?: { cwd?(): string } }).process?.cwd?.();
  const isInside = folder !== undefined && frame?.file.startsWith(folder) && /[\\/]/.test(frame.file[folder.length]);
  return frame && `${isInside ? frame.file.slice(folder.length + 1) : frame.file}:${frame.line}`;
}

const OPERATOR =
  /node_modules[\\/]rxjs[\\/].*internal[\\/](?:operators|observable)[\\/](?!innerFrom|\w+Internals)([a-z]\w*)\.[jt]s$/;

/** The nearest two of RxJS's operators. A timer that one of them sets may have none of the user's code behind it. */
export function operatorsAt(place: Error | undefined): string[] {
  const names = (place ? framesOf(place) : []).flatMap(({ file }) => OPERATOR.exec(file)?.[1] ?? []);
  return [...new Set(names)].slice(0, 2);
}
