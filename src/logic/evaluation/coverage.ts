import { formatNode, mention } from '../syntax/format.js';
import { isFuture, isPast, type Node, type Span } from '../syntax/formula.js';
import type { RuleProgress } from '../syntax/rule-definition.js';
import { andPartOf } from './and-parts.js';
import type { FormulaProblem } from './formula-problem.js';
import { NodeEvaluation } from './node-evaluation.js';
import type { Obligation } from './residual.js';
import { SplitTicks } from './split-ticks.js';
import { UnusedFormulas, signatureOf } from './unused-formulas.js';
import { WaivedRules } from './waived-rules.js';

/** A premise or a quantifier. */
export interface Site {
  readonly node: Node;
  /** Where it was written, or else the binder that builds it. */
  readonly place: Error | undefined;
  /** The part of the formula's `and` that it is in. */
  readonly part: Node | undefined;
  /** Whether a letter has exercised it since that was last forgotten; and whether one did before. */
  exercised: boolean;
  exercisedEarlier: boolean;
  visits: number;
  /** Whether it was ever under an operator that moves through time. */
  moves: boolean;
}

/** The sites that may be one and the same, by their position in what a binder builds. */
type SimilarSites = Map<number, Site>;

const wasExercised = (site: Site): boolean => site.exercised || site.exercisedEarlier;

function movesThroughTime(evaluation: NodeEvaluation | undefined): boolean {
  while (evaluation !== undefined && !isFuture(evaluation.node.kind) && !isPast(evaluation.node.kind))
    evaluation = evaluation.parent;
  return evaluation !== undefined;
}

const MOST_TIMEOUTS = 20;

/** Collects, over many words, the parts of a formula that were not put to the test. */
export class Coverage {
  readonly unusedFormulas = new UnusedFormulas();
  readonly splitTicks = new SplitTicks();
  readonly waivedRules = new WaivedRules();
  /** By the outermost binder above them and then by signature; or, outside binders, by their own node. */
  private readonly families = new Map<Node | undefined, Map<Node | string, SimilarSites>>();
  private readonly sites: Site[] = [];

  /** The parts of the formula's `and` that have been exercised, and whether some such word decided them. */
  private readonly parts = new Map<Node, boolean>();

  /** The timeouts that were begun, those inside binders too. */
  readonly timeouts: Span[] = [];

  /** Notes that an operator has begun. */
  noteSpan(span: Span): void {
    const { timeouts } = this;
    if (span.unit === 'word' || timeouts.length === MOST_TIMEOUTS) return;
    if (!timeouts.some(({ unit, amount }) => unit === span.unit && amount === span.amount)) timeouts.push(span);
  }

  /** Whether the formula has no site, or one was exercised since that was last forgotten. */
  get exercisedAny(): boolean {
    const { sites } = this;
    return sites.length === 0 || sites.some(site => site.exercised);
  }

  /** The parts of the formula's `and` that were left undecided by every word that exercised them. */
  get undecidedParts(): Node[] {
    return [...this.parts].filter(([, wasDecided]) => !wasDecided).map(([part]) => part);
  }

  /** Notes the end of a word, and what it left undecided. With `forgetsAll`, `exercisedAny` starts afresh. */
  endWord(undecided: readonly Obligation[], forgetsAll: boolean): void {
    const { parts } = this;
    const open = undecided.map(({ evaluation }) => andPartOf(evaluation));
    for (const site of this.sites) {
      const { part, exercised } = site;
      if (!exercised) continue;
      if (part) parts.set(part, parts.get(part) === true || !open.includes(part));
      if (!forgetsAll && (part === undefined || parts.get(part))) continue;
      site.exercisedEarlier = true;
      site.exercised = false;
    }
  }

  /** The site of an `implies`, `everyRecord` or `someRecord` that is being evaluated. */
  visit(evaluation: NodeEvaluation): Site {
    const { node } = evaluation;
    const site = this.families.get(undefined)?.get(node)?.get(0) ?? this.siteOf(evaluation);
    site.visits++;
    site.moves ||= movesThroughTime(evaluation);
    return site;
  }

  /** Notes what a rule had to check in the letter that it has just read. `sites` keeps those that it has visited. */
  noteRule(evaluation: NodeEvaluation, state: RuleProgress, sites: Site[]): void {
    const { node, negated, at } = evaluation;
    const { expects, within, ifAlwaysWaived } = node.rule!;
    if (ifAlwaysWaived !== undefined) this.waivedRules.note(ifAlwaysWaived, state);
    if (within !== undefined && state.demand) this.noteSpan({ unit: 'ms', amount: within });
    for (let role = 0; role < expects.length; role++) {
      sites[role] ??= this.visit(new NodeEvaluation(evaluation, role, node.operands[role], negated, at));
      if (!expects[role](state)) return;
      sites[role].exercised = true;
    }
  }

  /** The sites that were reached and never exercised. */
  unexercised(): FormulaProblem[] {
    const sites = this.similarGroups().flatMap(similar => {
      if (!similar.some(wasExercised)) return [similar[0]];
      // One that is reached less often than those like it may stand for the last record of a big batch.
      const most = similar.reduce((visits, site) => Math.max(visits, site.visits), 0);
      return similar.filter(site => site.visits === most && !wasExercised(site));
    });
    const problems = sites.map(({ node, place }) => ({
      sentence:
        node.ifVacuous ??
        (node.kind === 'implies'
          ? `The premise ${mention(node.operands[0])} never held.`
          : `\`${formatNode(node, 90)}\` never had a record.`),
      place,
    }));
    return [...new Map(problems.map(problem => [problem.sentence, problem])).values()];
  }

  /** A site that only ever looked at the first letter, if there is one. */
  stuckAtStart(): FormulaProblem | undefined {
    const looksAhead = ({ operands: [premise] }: Node): boolean => premise?.future !== undefined || premise?.hasBinder;
    const site = this.sites.find(({ moves, node }) => !moves && !looksAhead(node));
    const what =
      site?.node.kind === 'implies'
        ? `The premise ${mention(site.node.operands[0])}`
        : site && `\`${formatNode(site.node, 90)}\``;
    return site && { sentence: `${what} is about the first tick only.`, place: site.place };
  }

  private similarGroups(): Site[][] {
    return [...this.families.values()].flatMap(family => [...family.values()].map(similar => [...similar.values()]));
  }

  private siteOf(evaluation: NodeEvaluation): Site {
    const { node } = evaluation;
    let binder: Node | undefined;
    let position = 0;
    let top = evaluation;
    for (; top.parent !== undefined; top = top.parent) {
      position = (position * 31 + top.role + 2) | 0;
      if (top.parent.node.binder !== undefined) binder = top.parent.node;
    }
    const isBuilt = node.place === undefined;
    const owner = isBuilt && binder?.place ? binder : undefined;
    const family = entry(this.families, owner, () => new Map<Node | string, SimilarSites>());
    const similar = entry(family, isBuilt ? signatureOf(node) : node, (): SimilarSites => new Map());
    const place = node.place ?? owner?.place;
    return entry(similar, isBuilt ? position : 0, () => {
      const site = {
        node,
        place,
        part: andPartOf(evaluation),
        exercised: false,
        exercisedEarlier: false,
        visits: 0,
        moves: false,
      };
      this.sites.push(site);
      return site;
    });
  }
}

function entry<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}
