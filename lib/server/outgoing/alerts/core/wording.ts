import { createHash } from 'node:crypto';
import type { Alert } from '../../../../model/alert';
import { type FactName, type Facts, isFact } from '../../../../model/alert-facts';
import { alertStyleSchema } from '../../../../model/alert-rules';
import { withoutRecipients } from '../../../../model/staff-notices';
import { fillText, mapStrings } from '../../../../model/template';
import { MINUTE_MS } from '../../../../model/time';
import type { CompiledRule } from './compile';
import type { RaisedAlert } from './spells';

/** An unknown name stays as typed, and a fact with no value is empty. */
export function fillFacts(text: string, facts: Facts): string {
  return fillText(text, (name) => {
    const value = isFact(name) ? (facts[name] ?? '') : undefined;
    return typeof value === 'number' ? Math.round(value * 10) / 10 : value;
  });
}

/** Its coalescence group, filled in. That can hold a list of tags, and an index cannot hold a key of any length. */
export function groupOf({ source }: CompiledRule, facts: Facts): string {
  const name = fillFacts(source.event?.params?.coalescence_group ?? '', facts);
  return name.length > 300 ? createHash('sha256').update(name).digest('hex') : name;
}

/** What a rule with no text says. */
function plainText({ rule, facts }: RaisedAlert): string {
  const PLAIN = {
    device: '{{device_id}} is in {{zone_name}}',
    zone: facts.zone_count === undefined ? '{{zone_name}}' : '{{zone_count}} in {{zone_name}}',
    floor: '{{floor_count}} on floor {{floor}}',
    venue: '{{venue_count}} in {{venue_name}}',
    app: 'The last report came {{seconds_since_any_report}} seconds ago',
  };
  const isOfPeople = rule.about === 'zone' && facts.zone_people !== facts.zone_count;
  return isOfPeople ? '{{zone_people}} people in {{zone_name}}' : PLAIN[rule.about];
}

const COUNTS: FactName[] = ['zone_count', 'zone_people', 'occupancy_percent', 'floor_count', 'venue_count'];

/** The words that follow an alert's text when the count that raised it had been silent this long. */
function staleNote({ rule }: RaisedAlert, silentMs: number | undefined): string {
  if (silentMs === undefined || !COUNTS.some((fact) => rule.facts.has(fact))) return '';
  const minutes = Math.max(1, Math.floor(silentMs / MINUTE_MS));
  return ` (stale count: nothing heard for ${minutes} ${minutes === 1 ? 'minute' : 'minutes'})`;
}

export type Wording = Pick<Alert, 'type' | 'style' | 'title' | 'text' | 'ruleName'>;

/** `silentMs` is given for one that was raised from a stale count. */
export function wordAlert(raised: RaisedAlert, silentMs?: number): Wording {
  const {
    rule: { source, index },
    facts,
  } = raised;
  const { type = 'message', params = {} } = source.event ?? {};
  return {
    type,
    style: alertStyleSchema.safeParse(params.style).data ?? 'warning',
    title: fillFacts(params.title ?? source.name ?? 'Alert', facts),
    text: fillFacts(params.text ?? plainText(raised), facts) + staleNote(raised, silentMs),
    ruleName: source.name ?? `Rule ${index + 1}`,
  };
}

/** What `post_to_callback_url` posts. Its receiver has no need of the addresses that this server mails itself. */
export function callbackBody({ rule, facts }: RaisedAlert, isStale: boolean, sendsMail: boolean): object {
  const written = rule.source.event?.params ?? {};
  const params = mapStrings(sendsMail ? withoutRecipients(written) : written, (text) =>
    fillFacts(text, facts),
  ) as object;
  return isStale ? { stale: true, ...params } : params;
}
