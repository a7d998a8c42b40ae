import { positionOf } from './call-site.js';
import { builtin } from './platform.js';

/** The user's source code before a place and from there on, if it is in a file that can be read. */
export function sourceAt(place: Error): [before: string, after: string] | undefined {
  const position = positionOf(place);
  if (position === undefined) return undefined;
  try {
    const text = builtin('node:fs')?.readFileSync(position.file, 'utf8') ?? '';
    const earlierLines = text.split('\n', Number(position.line) - 1);
    const offset = earlierLines.reduce((sum, { length }) => sum + length + 1, Number(position.column) - 1);
    return [text.slice(0, offset), text.slice(offset)];
  } catch {
    // Code may come from eval, or from a bundle in memory.
    return undefined;
  }
}
