/** Options that are often given to the wrong function, and where they go. */
const HOMES: readonly (readonly [names: readonly string[], advice: string])[] = [
  [['minGap', 'maxGap', 'minEvents', 'maxEvents'], 'Give it to streamGen.events, after the generator of values.'],
  [['minLatency', 'maxLatency', 'failureRate', 'maxCalls'], 'Give it to the fake, as in fakeService(respond, { … }).'],
  [['numRuns'], 'Give it to the assert of explore or forAllObservable.'],
  [['within'], 'It belongs to a rule that waits, such as rules.eachAnswered or rules.follows.'],
  [['match'], 'It belongs to a rule about requests and answers, such as rules.eachAnswered.'],
];

/** Names that mean an option, though they do not look like it. The advice applies where that option is known. */
const OTHER_NAMES: readonly (readonly [names: readonly string[], option: string, advice: string])[] = [
  [['ms', 'timeout', 'deadline'], 'within', 'For a deadline, write within: { ms: 500 }.'],
  [['within', 'seconds', 's', 'minutes'], 'ms', 'Give milliseconds, as in { ms: 500 }.'],
  [['latency', 'delay'], 'maxLatency', 'For a fixed latency, set both minLatency and maxLatency.'],
  [['runs', 'cases'], 'numRuns', 'Did you mean numRuns?'],
];

/** How many letters must be added, dropped or changed to turn one name into another. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let done = 0; done < from.length; done++) {
    const next = [done + 1];
    for (let index = 0; index < to.length; index++)
      next.push(Math.min(next[index] + 1, row[index + 1] + 1, row[index] + (from[done] === to[index] ? 0 : 1)));
    row = next;
  }
  return row[to.length];
}

/** The name that a misspelt one probably stands for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const most = name.length > 5 ? 2 : name.length > 2 ? 1 : 0;
  return known
    .filter(each => Math.abs(each.length - name.length) <= most)
    .map(each => ({ each, distance: editDistance(name.toLowerCase(), each.toLowerCase()) }))
    .filter(({ distance }) => distance <= most)
    .sort((a, b) => a.distance - b.distance)[0]?.each;
}

/** What to do about an unknown option, if that can be told. */
export function adviceOnOption(name: string, known: readonly string[]): string | undefined {
  const nearest = nearestName(name, known);
  return (
    OTHER_NAMES.find(([names, option]) => names.includes(name) && known.includes(option))?.[2] ??
    HOMES.find(([names]) => names.includes(name))?.[1] ??
    (nearest && `Did you mean ${nearest}?`)
  );
}

/** What to write instead of a number in the place of the options, if that can be told. */
export function adviceOnNumber(number: number, known: readonly string[]): string | undefined {
  if (known.includes('within')) return `For a deadline, write { within: { ms: ${number} } }.`;
  const name = ['ms', 'numRuns', 'maxLatency'].find(each => known.includes(each));
  return name && `Did you mean { ${name}: ${number} }?`;
}
