import { printFunction, truncate } from '../../printing/print.js';
import { RECORD, type NodeEvaluation } from '../evaluation/node-evaluation.js';
import type { Finding } from '../evaluation/past/finding.js';
import type { Statement, When } from '../syntax/rule-definition.js';
import { functionsOf, mention } from '../syntax/format.js';
import { isPast } from '../syntax/formula.js';
import { withReadings, withWanted } from './readings.js';
import type { Cause, Moment } from './verdict.js';

interface Setting {
  readonly timed: boolean;
  /** The obligations that were pending when the word ended. */
  readonly unfinished: ReadonlySet<NodeEvaluation>;
}

const MOST_CAUSES = 200;

/** The public form of an instant. */
export function momentOf({ index, time }: When, timed: boolean): Moment {
  return timed ? { index, time } : { index };
}

function deadlineOf({ node: { kind, span }, at }: NodeEvaluation): Partial<Moment> | undefined {
  const direction = isPast(kind) ? -1 : 1;
  if (span.unit === 'ms') return { time: at.time + direction * span.amount };
  if (span.unit === 'word') return undefined;
  return { index: at.index + direction * (kind === 'next' ? span.amount : span.amount - 1) };
}

function operandsOf({ node: { binder, operands, rule } }: NodeEvaluation): string[] {
  if (rule) return [];
  if (binder === undefined) return operands.slice(0, 2).map(mention);
  return functionsOf(binder).map(fn => `\`${truncate(printFunction(fn), 90)}\``);
}

function kindOf({ node, role }: NodeEvaluation): string {
  if (node.rule) return role === RECORD ? 'key' : 'perKey';
  return role === RECORD ? 'record' : node.kind;
}

function failedChildren(evaluation: NodeEvaluation, finding: Finding | undefined): NodeEvaluation[] {
  if (finding) return finding.holds || !finding.evaluation.blamed ? [] : [finding.evaluation.blamed];
  const children = evaluation.blamed ? [...(evaluation.blamedEarlier ?? []), evaluation.blamed] : [];
  return children.sort((a, b) => a.role - b.role);
}

/** A rule speaks for itself: its insides would mean nothing to the user. */
function ruleCause(evaluation: NodeEvaluation, { timed, unfinished }: Setting): Cause {
  const { node, at, role, negated } = evaluation;
  const isUnfinished = unfinished.has(evaluation) || unfinished.has(evaluation.blamed!);
  const { parts, records } = negated
    ? { parts: ['It held, and should not have.'], records: [] }
    : (evaluation.value as () => Statement)();
  const place = (when: When): Moment => momentOf(when, timed);
  return {
    kind: 'rule',
    formula: `\`${node.name}\``,
    operands: [],
    position: Math.max(role, 0),
    negated,
    at: place(at),
    statement: parts.map(part => (typeof part === 'string' || 'value' in part ? part : place(part))),
    records: records.map(({ value, at: when, position }) => ({
      value,
      at: place(when),
      ...(position !== undefined && { position }),
    })),
    ...(isUnfinished && { unfinished: true }),
    causes: [],
  };
}

/** Turns the blame that a failure left on the evaluations into plain data. */
export function causeOf(evaluation: NodeEvaluation, setting: Setting, budget = { left: MOST_CAUSES }): Cause {
  const { node, at, role } = evaluation;
  const isAboutKey = node.binder && evaluation.blamed && !evaluation.negated && !setting.unfinished.has(evaluation);
  if (node.rule && !isAboutKey) return ruleCause(evaluation, setting);
  const finding = isPast(node.kind) && !node.gathers ? (evaluation.value as Finding | undefined) : undefined;
  const deadline = deadlineOf(evaluation);
  const bindsLetter = node.kind === 'bind' || node.kind === 'consume';
  const cause: Cause = {
    kind: kindOf(evaluation),
    formula: node.rule ? `\`${node.name}\`` : mention(node),
    operands: operandsOf(evaluation),
    position: Math.max(role, 0),
    negated: evaluation.negated,
    at: momentOf(at, setting.timed),
    ...(deadline && { deadline }),
    ...(role === RECORD && { bound: evaluation.value }),
    ...(bindsLetter && { bound: at.letter }),
    ...(finding && { witness: momentOf(finding.at, setting.timed) }),
    ...(setting.unfinished.has(evaluation) && { unfinished: true }),
    ...(node.gathers && { actual: evaluation.value }),
    ...node.atom?.inspect?.(at.letter, at.time),
    causes: (--budget.left > 0 && !setting.unfinished.has(evaluation) ? failedChildren(evaluation, finding) : []).map(
      child => causeOf(child, setting, budget),
    ),
  };
  if (node.atom?.wants && !cause.negated) withWanted(cause, node.atom.wants.record);
  return bindsLetter || (node.atom && !node.atom.inspect) ? withReadings(cause, node, at) : cause;
}
