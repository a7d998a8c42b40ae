import { lanesOf, mapPair, type Action, type Difference, type Pair } from '../judge/compare/behaviour.js';
import { isAlike } from '../judge/compare/by-events.js';
import { firstErrorOf, type ComparedRuns } from '../judge/compare/compared-trace.js';
import type { Sameness } from '../judge/compare/options.js';
import type { Ending } from '../prefix/prefix.js';
import { duration } from '../printing/duration.js';
import { escapeControls, printKey } from '../printing/print.js';
import { placeOfDifference, shownApart } from '../printing/show-apart.js';
import { drawAlignedTimelines } from '../report/aligned-timelines.js';
import type { Trace } from '../run/trace.js';

const LONGEST_VALUE = 80;

const LASTING_STATE =
  'The likely cause is state that outlives a run, such as a counter or a cache in a module: create it inside the subject function. ' +
  'Else the subject may get the time or random numbers from a function that was saved before the case.';

/** A comparison that found a difference. */
type Differing = ComparedRuns & { readonly difference: Difference };

const isOfOneSubject = ({ runs }: ComparedRuns): boolean => runs[0].name === runs[1].name;

const timeOf = ({ runs }: ComparedRuns, tick: number): string => duration(tick * runs[0].trace.settings.tickMs);

/** What a sentence calls the two. */
const namesOf = (comparison: ComparedRuns): Pair<string> =>
  isOfOneSubject(comparison) ? ['one run', 'another'] : mapPair(comparison.runs, ({ name }) => `\`${name}\``);

const endingOf = (action: Action | undefined): Ending =>
  action?.kind === 'ended' ? (action.value as Ending) : undefined;

function valueOf(action: Action | undefined): unknown {
  const ending = endingOf(action);
  return ending?.kind === 'E' ? ending.error : action?.value;
}

function textsOf({ runs }: ComparedRuns, actions: Pair<Action | undefined>): string[] {
  return shownApart(actions.map(valueOf), LONGEST_VALUE, runs[0].trace.settings.show);
}

/** An action as the end of a sentence. */
function deed(action: Action, text: string): string {
  const { kind, verb, call, value } = action;
  if (kind === 'record') return `emitted ${text}`;
  if (kind === 'ended') return endingOf(action)!.kind === 'C' ? 'completed' : `failed with ${text}`;
  const withValue = value === undefined ? '' : ` with ${text}`;
  if (kind === 'started') return `made call #${call}${withValue}`;
  if (kind === 'cancelled') return `cancelled call #${call}`;
  return `had “${verb}${call === undefined ? '' : ` #${call}`}”${withValue}`;
}

/** For an action that the other subject did not have in its tick: when that had the like, if it ever did. */
function sameLater({ runs, difference }: Differing): number | undefined {
  if (difference.kind !== 'action') return undefined;
  const { actions, tick, lane } = difference;
  const late = actions.findIndex(action => action?.tick !== tick);
  if (late < 0) return undefined;
  const lanes = lanesOf(mapPair(runs, ({ behaviour }) => behaviour)).filter(({ name }) => name === lane);
  const isSame = (action: Action): boolean => action.tick > tick && isAlike(action, actions[1 - late]);
  return lanes.flatMap(({ lists }) => lists[late].find(isSame)?.tick ?? []).at(0);
}

function actionSentence(comparison: Differing, lane: string, actions: Pair<Action | undefined>): string {
  const { tick } = comparison.difference;
  const names = namesOf(comparison);
  const texts = textsOf(comparison, actions);
  const deeds = actions.map((action, side) => action?.tick === tick && `${names[side]} ${deed(action, texts[side])}`);
  const opening = `At ${timeOf(comparison, tick)}, on ${lane},`;
  if (deeds[0] && deeds[1]) return `${opening} ${deeds[0]}, but ${deeds[1]}.`;
  const later = sameLater(comparison);
  const when = later === undefined ? 'did not' : `did so only at ${timeOf(comparison, later)}`;
  return deeds[0]
    ? `${opening} ${deeds[0]}, but ${names[1]} ${when}.`
    : `${opening} ${deeds[1]}, but ${names[0]} ${when}.`;
}

/** What each has at the end, for a difference in that. */
function statesOf(comparison: Differing): readonly string[] | undefined {
  const { difference } = comparison;
  if (difference.kind === 'subscriber') return difference.has.map(has => (has ? 'a subscriber' : 'no subscriber'));
  if (difference.kind !== 'value' && difference.kind !== 'ending') return undefined;
  const texts = textsOf(comparison, difference.actions);
  return difference.actions.map((action, side) => {
    if (difference.kind === 'value') return action ? texts[side] : 'no value';
    return action ? deed(action, texts[side]) : 'not ended';
  });
}

function sentenceOf(comparison: Differing): string {
  const { difference, runs } = comparison;
  const [first, second] = namesOf(comparison);
  if (difference.kind === 'outputs') {
    const [ours, theirs] = mapPair(runs, ({ behaviour: { outputs } }) =>
      outputs ? `the outputs { ${outputs.map(printKey).join(', ')} }` : 'one output without a name',
    );
    return `Outputs are compared by name: ${first} has ${ours}, but ${second} has ${theirs}.`;
  }
  const lane = escapeControls(difference.lane);
  if (difference.kind === 'action') return actionSentence(comparison, lane, difference.actions);
  const [ours, theirs] = statesOf(comparison)!;
  const verb = difference.kind === 'value' ? 'settles on' : 'has';
  return `In the end, ${lane} ${verb} ${ours} in ${first}, but ${theirs} in ${second}.`;
}

const differs = (comparison: ComparedRuns): comparison is Differing => comparison.difference !== undefined;

/** Which of two subjects met an error, as the end of a sentence. */
export function whoFailed({ runs }: ComparedRuns): string {
  const failed = runs.filter(({ trace }) => trace.caseError);
  const [first, second] = failed.map(({ trace }) => trace.caseError!);
  if (first.what === second?.what && first.tick === second.tick) return ', in both subjects';
  const isSecond = second !== undefined && firstErrorOf([first, second]) === second;
  return `, in \`${failed[isSecond ? 1 : 0].name}\``;
}

/** How two runs differ, as the end of a sentence. */
export function outcomeOfComparison(comparison: ComparedRuns): string {
  if (!differs(comparison)) return 'the subjects could not be compared to the end';
  const { runs, difference } = comparison;
  const who = isOfOneSubject(comparison) ? `\`${runs[0].name}\` differs from itself` : 'the subjects differ';
  if (difference.kind === 'outputs') return `${who} in the names of the outputs`;
  return `${who} ${difference.kind === 'action' ? `at ${timeOf(comparison, difference.tick)}` : 'in the end'}`;
}

function likelyCause({ runs }: Differing): string {
  const { settings, caseWarnings } = runs[0].trace;
  if (settings.virtualGlobals === false)
    return 'The likely cause is the real date or real random numbers: leave out virtualGlobals: false.';
  const warned = [...caseWarnings.keys()].find(code => code.startsWith('real-'));
  return warned ? `The likely cause is in the warning ${warned}.` : LASTING_STATE;
}

/** The sentences that say what the first difference is. */
export function reasonsOfComparison(comparison: ComparedRuns): string[] {
  if (!differs(comparison)) return [];
  const { difference } = comparison;
  const actions = 'actions' in difference ? difference.actions : undefined;
  const areCounterparts =
    actions?.[0] &&
    actions[0].kind === actions[1]?.kind &&
    (difference.kind !== 'action' || actions[0].tick === actions[1].tick);
  const place = areCounterparts ? placeOfDifference(valueOf(actions[0]), valueOf(actions[1])) : undefined;
  const noComparison = `It ran twice on the same case, so no other code can be compared with it. ${likelyCause(comparison)}`;
  return [
    sentenceOf(comparison),
    ...(place ? [`The values first differ ${place}.`] : []),
    ...(isOfOneSubject(comparison) ? [noComparison] : []),
  ];
}

function hintFor({ ignore }: Partial<Sameness>): string {
  if (!ignore) return "If only the last values and the endings matter, { by: 'settled' } accepts this case.";
  return `If this difference is meant, { ignore: [${ignore.map(each => `'${each}'`).join(', ')}] } accepts this case.`;
}

/** The options that would accept a difference, and what else may explain it. */
export function notesOnComparison(comparison: ComparedRuns, { seed }: Trace): string[] {
  const drawsAlike = 'Both subjects get the same random numbers, in the order in which each draws them.';
  return [
    ...(comparison.acceptedBy ?? []).map(hintFor),
    ...(seed === undefined || isOfOneSubject(comparison) ? [] : [drawsAlike]),
  ];
}

/** The two timelines, aligned, if the runs have kept their letters. */
export function timelinesOf(comparison: ComparedRuns): string[] | undefined {
  if (!differs(comparison)) return undefined;
  const { runs, difference } = comparison;
  if (runs.some(({ trace }) => !trace.word.isWhole)) return undefined;
  return drawAlignedTimelines({
    headings: isOfOneSubject(comparison) ? ['one run', 'another run'] : runs.map(({ name }) => name),
    traces: runs.map(({ trace }) => trace),
    tick: difference.tick,
    lane: 'lane' in difference ? escapeControls(difference.lane) : undefined,
    laterTick: sameLater(comparison),
    atEnd: statesOf(comparison),
  });
}
