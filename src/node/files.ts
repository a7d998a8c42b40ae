import { constants } from 'node:buffer';
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { wrongType } from '../arguments/checks.js';

/** Throws unless the value is a path. */
export function checkPath(what: string, path: unknown): void {
  if (typeof path !== 'string' || path === '') wrongType(what, 'a path', path);
}

/** The path of a file that is named after its contents. Workers that write the same name write the same bytes. */
export function pathFor(folder: string, contents: string, extension: string): string {
  return join(folder, `${createHash('sha256').update(contents).digest('hex').slice(0, 12)}.${extension}`);
}

/** Writes a file so that nobody ever sees a part of it. */
export async function writeAtomically(path: string, contents: string): Promise<void> {
  await mkdir(join(path, '..'), { recursive: true });
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    await writeFile(temporary, contents, { flush: true });
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}

function encodingOf([first, second]: Uint8Array): string {
  // JSON starts with an ASCII character, so a zero byte gives UTF-16 away even without a byte-order mark.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : 'utf-8';
}

/** Decodes UTF-8 or UTF-16, drops byte-order marks, and ends each line with a line feed only. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (bytes.length / (encoding === 'utf-8' ? 1 : 2) > constants.MAX_STRING_LENGTH)
    throw new RangeError('it is longer than a string can be, which is 512 MB. Split it');
  const tidy = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/(?<=^|\n)\ufeff+/g, '');
  try {
    return tidy(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const line = tidy(new TextDecoder(encoding).decode(bytes)).split('\ufffd')[0].split('\n').length;
    throw new TypeError(`line ${line} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8`);
  }
}

/** Throws unless this release can read the version of a file's format. */
export function checkVersion(found: unknown, newest: number): void {
  if (Number.isInteger(found) && (found as number) >= 1 && (found as number) <= newest) return;
  if (typeof found !== 'number' || !(found > newest)) throw new TypeError('it has no valid format version');
  throw new TypeError(`it has format version ${found}, and this release reads up to ${newest}. Upgrade rxjs-ltl`);
}
