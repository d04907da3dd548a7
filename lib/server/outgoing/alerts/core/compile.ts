import { createHash } from 'node:crypto';
import { FACTS, type FactName, SUBJECTS, type SubjectKind, isFact } from '../../../../model/alert-facts';
import { type AlertRule, type Comparison, comparisonsIn, factIn } from '../../../../model/alert-rules';
import { type Recipients, recipientsOf } from '../../../../model/staff-notices';
import { placeholdersIn } from '../../../../model/template';
import { SECOND_MS } from '../../../../model/time';
import { type Test, compileCondition, factsOf, isAboutDevice } from './conditions';

export interface CompiledRule {
  /** Its place in the document. */
  index: number;
  /** The same from one version of the document to the next while the conditions are, so rewording does not refire. */
  key: string;
  source: AlertRule;
  test: Test;
  /** Those that its conditions use. */
  facts: Set<FactName>;
  about: SubjectKind;
  /** For a rule about devices, its comparisons that are about the zone alone. */
  zoneTests: Test[];
  /** The values of `time_in_zone`, rising, at which the truth can change. Null when that could be any. */
  turningSeconds: number[] | null;
  /** 0 for a rule that fires once each time it becomes true. */
  coalescenceMs: number;
  recipients: Recipients;
}

function turningSeconds(comparisons: Comparison[]): number[] | null {
  const timed = comparisons.filter((comparison) => factsOf(comparison).includes('time_in_zone'));
  if (timed.some(({ value }) => factIn(value))) return null;
  const limits = timed
    .flatMap(({ value }) => value)
    .map(Number)
    .filter(Number.isFinite);
  return limits.flatMap((limit) => [Math.ceil(limit), Math.floor(limit) + 1]).sort((a, b) => a - b);
}

const WIDE_FIGURES: FactName[] = ['floor_count', 'venue_count', 'seconds_since_any_report'];

/** A full venue is one incident, not one for each of its zones, unless the rule or its words are about zones too. */
function subjectOf({ event }: AlertRule, facts: FactName[]): SubjectKind {
  if (facts.some((fact) => FACTS[fact].of === 'device')) return 'device';
  if (!facts.some((fact) => WIDE_FIGURES.includes(fact))) return 'zone';
  const worded = placeholdersIn(JSON.stringify(event ?? {})).filter(isFact);
  const kinds = new Set<SubjectKind>([...facts, ...worded].map((fact) => FACTS[fact].of));
  return SUBJECTS.find((kind) => kind !== 'device' && kinds.has(kind)) ?? 'zone';
}

/** Disabled rules are left out. */
export function compileAlertRules(rules: AlertRule[]): CompiledRule[] {
  const seen = new Map<string, number>();
  return rules.flatMap((source, index) => {
    if (source.disabled) return [];
    const comparisons = comparisonsIn(source.conditions).map(([comparison]) => comparison);
    const digest = createHash('sha256').update(JSON.stringify(source.conditions)).digest('hex').slice(0, 16);
    const twins = seen.get(digest) ?? 0;
    seen.set(digest, twins + 1);
    const facts = comparisons.flatMap(factsOf);
    const aboutZone = comparisons.filter((comparison) => !isAboutDevice(comparison));
    return {
      index,
      key: `${digest}.${twins}`,
      source,
      test: compileCondition(source.conditions),
      facts: new Set(facts),
      about: subjectOf(source, facts),
      zoneTests: aboutZone.length < comparisons.length ? aboutZone.map(compileCondition) : [],
      turningSeconds: turningSeconds(comparisons),
      coalescenceMs: (source.event?.params?.coalescence ?? 0) * SECOND_MS,
      recipients: recipientsOf(source),
    };
  });
}
