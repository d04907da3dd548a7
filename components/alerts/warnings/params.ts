import { FACTS, FACT_NAMES, isFact } from '@/lib/model/alert-facts';
import { type AlertRule, alertStyleSchema, comparisonsIn } from '@/lib/model/alert-rules';
import { HIDDEN_ADDRESS, noticeProblems, recipientsOf } from '@/lib/model/staff-notices';
import { placeholdersIn } from '@/lib/model/template';
import { didYouMean } from './near-miss';
import type { Surroundings, Warning } from './warning';

export const NO_MAIL = 'No e-mail will be sent until an admin starts the server with SMTP_URL and MAIL_FROM';

const isPerDevice = ({ conditions }: AlertRule): boolean =>
  comparisonsIn(conditions).some(([{ fact }]) => FACTS[fact].of === 'device');

function wordingWarnings(rule: AlertRule): Warning[] {
  const params = rule.event?.params ?? {};
  const warnings = (['title', 'text', 'coalescence_group'] as const).flatMap((key) =>
    placeholdersIn(params[key] ?? '').flatMap((name): Warning[] => {
      if (!isFact(name))
        return [
          [[key], `{{${name}}} is not a fact, so it will stay as typed${didYouMean(name, FACT_NAMES)}`],
        ];
      const isEmpty = FACTS[name].of === 'device' && !isPerDevice(rule);
      return isEmpty ? [[[key], `{{${name}}} will be empty, because no condition is about a device`]] : [];
    }),
  );
  const { style = 'warning' } = params;
  const hint = !alertStyleSchema.safeParse(style).success && didYouMean(style, alertStyleSchema.options);
  return hint ? [...warnings, [['style'], `“${style}” counts as “warning”${hint}`]] : warnings;
}

function groupWarnings({ event }: AlertRule, index: number, rules: AlertRule[]): Warning[] {
  const { coalescence, coalescence_group: group } = event?.params ?? {};
  if (!group) return [];
  if (!coalescence) return [[['coalescence_group'], 'A group does nothing without "coalescence"']];
  const other = rules.findIndex(
    ({ event: { params } = {}, disabled }, at) =>
      at !== index && !disabled && params?.coalescence && params.coalescence_group === group,
  );
  const message = `Rule ${other + 1} has the same group, so an alert from either holds back the other`;
  return other < 0 ? [] : [[['coalescence_group'], message]];
}

function noticeWarnings(rule: AlertRule, { sendsMail }: Surroundings): Warning[] {
  const params = rule.event?.params ?? {};
  if (JSON.stringify([params.notify_emails, params.escalate_emails]).includes(HIDDEN_ADDRESS)) return [];
  const warnings = noticeProblems(rule);
  const { first, second } = recipientsOf(rule);
  if (params.escalate_after !== undefined && params.escalate_emails === undefined)
    warnings.push([['escalate_after'], 'This does nothing without "escalate_emails"']);
  if (first.length + second.length === 0) return warnings;
  const path = [first.length > 0 ? 'notify_emails' : 'escalate_emails'];
  if (sendsMail === false) warnings.push([path, NO_MAIL]);
  if (isPerDevice(rule) && !(params.coalescence && params.coalescence_group))
    warnings.push([
      path,
      'Each device can send an e-mail of its own. To limit that, set "coalescence" and "coalescence_group"',
    ]);
  return warnings;
}

export function paramWarnings(
  rule: AlertRule,
  index: number,
  rules: AlertRule[],
  around: Surroundings,
): Warning[] {
  const isUnposted = rule.event?.type === 'message' && rule.event.params?.callback_url;
  const unposted: Warning = [
    ['callback_url'],
    'Nothing is posted unless the event’s type is "post_to_callback_url"',
  ];
  return [
    ...wordingWarnings(rule),
    ...groupWarnings(rule, index, rules),
    ...noticeWarnings(rule, around),
    ...(isUnposted ? [unposted] : []),
  ];
}
