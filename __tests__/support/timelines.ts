/** The lines of a report's timeline, without their margin. */
export const timelineOf = report =>
  /\nTimeline:\n((?: {2}.*\n?)*)/
    .exec(report)[1]
    .trimEnd()
    .split('\n')
    .map(line => line.slice(2));

const LANE = /^(input|output|services)\b/;

function readTable([headings, ...lines]) {
  const starts = [...headings.matchAll(/\S+( ms)?/g)].map(({ index }) => index);
  return starts.flatMap((start, column) => {
    let lane;
    return lines.flatMap(line => {
      lane = line.slice(0, starts[0]).trim() || lane;
      const cell = line.slice(start, starts[column + 1]).trim();
      const tick = parseInt(headings.slice(start));
      return /^(·|\^.*|)$/.test(cell) ? [] : cell.split(/, (?![^(]*\))/).map(text => ({ tick, lane, text }));
    });
  });
}

function readList(lines) {
  let tick;
  return lines.flatMap(line => {
    const cells = line
      .replace(/ +[<^] .*/, '')
      .trim()
      .split(/ {2,}/);
    if (/^\d+ ms$/.test(cells[0])) tick = parseInt(cells.shift());
    return cells.join('') === '' ? [] : [{ tick, lane: cells.at(-2), text: cells.at(-1) }];
  });
}

/** What a timeline shows, in the order in which people read: a table by columns, from the top down. Times must be in ms. */
export function readTimeline(report) {
  const lines = timelineOf(report);
  const isTable = LANE.test(lines[1] ?? '');
  const entries = (isTable ? readTable(lines) : readList(lines)).flatMap(entry =>
    Array(Number(/ ×(\d+)/.exec(entry.text)?.[1] ?? 1)).fill({ ...entry, text: entry.text.replace(/ ×\d+/, '') }),
  );
  return { isTable, entries };
}

/** The marbles of a picture in the same order, without the texts around them. */
export function readPicture(svg, isTable) {
  const marbles = [...svg.matchAll(/height="24"[^>]*><text x="([\d.]+)" y="([\d.]+)"[^>]*>([^<]*)/g)];
  return marbles
    .sort((a, b) => (isTable ? a[1] - b[1] : 0) || a[2] - b[2])
    .flatMap(([, , , text]) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)).split(/, (?![^(]*\))/))
    .flatMap(text => Array(Number(/ ×(\d+)/.exec(text)?.[1] ?? 1)).fill(text.replace(/ ×\d+/, '')));
}

/** The report of a run for a formula that is false on it. */
export function reportOf(run, formula) {
  try {
    run.assert(formula);
  } catch (error) {
    // eslint-disable-next-line no-control-regex -- colours
    return error.message.replace(/\u001b\[\d+m/g, '');
  }
  throw new Error('The formula holds.');
}
