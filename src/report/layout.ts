/** The widest line of a report: jest indents it by four, within 100 columns. */
export const WIDTH = 96;

const WIDE =
  /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\uff01-\uff60]/gu;

/** How many columns of a terminal a text takes. */
export function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, '').replace(WIDE, '  ')].length;
}

/** Pads a text to a width. */
export function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

/** Indents lines by two spaces. */
export function indent(lines: readonly string[]): string[] {
  return lines.map(line => line && `  ${line}`);
}

/** Breaks a line at spaces; the rest is indented under its start. */
export function wrap(line: string, width: number): string[] {
  const margin = `${/^ */.exec(line)![0].slice(0, width / 2)}  `;
  const lines: string[] = [];
  while (line.length > width) {
    const space = line.lastIndexOf(' ', width);
    const splitsPair = /[\ud800-\udbff]/.test(line[width - 1]);
    const end = space > margin.length ? space : width - Number(splitsPair);
    lines.push(line.slice(0, end));
    line = margin + line.slice(end === space ? end + 1 : end);
  }
  return [...lines, line];
}
