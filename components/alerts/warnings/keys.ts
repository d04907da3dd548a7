import { type AlertRule, type Condition, childrenOf } from '@/lib/model/alert-rules';
import { didYouMean, nearMiss } from './near-miss';
import { type Warning, under } from './warning';

const RULE_KEYS = ['name', 'disabled', 'conditions', 'event'];
const GROUP_KEYS = ['all', 'any', 'not'];
const COMPARISON_KEYS = ['fact', 'operator', 'value'];
const PARAMS = [
  ...['title', 'text', 'style', 'coalescence', 'coalescence_group', 'callback_url'],
  ...['notify_emails', 'escalate_emails', 'escalate_after'],
];

/** Notes, and json-rules-engine's own keys, which nobody expects to do anything here. */
const HARMLESS = /^([_$].*|id|name|priority|params|description|comments?|notes?)$/;

const ignored = (key: string, hint: string): Warning => [[key], `“${key}” is ignored${hint}`];

function unknownKeys(object: object, known: string[]): Warning[] {
  return Object.keys(object)
    .filter((key) => !known.includes(key) && !HARMLESS.test(key))
    .map((key) => {
      if (PARAMS.includes(key)) return ignored(key, ' here. Put it in the “params” of the event');
      if (RULE_KEYS.includes(key)) return ignored(key, ' here. Put it beside “conditions”');
      return ignored(
        key,
        key === 'enabled' ? '. To stop a rule, write "disabled": true' : didYouMean(key, known),
      );
    });
}

function inCondition(condition: Condition): Warning[] {
  const key = GROUP_KEYS.find((name) => name in condition) ?? '';
  const nested = (childrenOf(condition) ?? []).flatMap((child, index) =>
    under(condition.not ? [key] : [key, index], inCondition(child)),
  );
  return [...unknownKeys(condition, key ? GROUP_KEYS : COMPARISON_KEYS), ...nested];
}

/** Any other param may be meant for a callback or for another system, so only what looks like a slip is named. */
function inParams({ event }: AlertRule): Warning[] {
  const keys = Object.keys(event?.params ?? {});
  const absent = PARAMS.filter((name) => !keys.includes(name));
  return keys.flatMap((key): Warning[] => {
    if (PARAMS.includes(key)) return [];
    if (nearMiss(key, ['disabled'])) return [ignored(key, ' here. Put “disabled” beside “conditions”')];
    const isForMail = event?.type === 'message' && /^(e-?mails?|notify|recipients)$/i.test(key);
    const hint = didYouMean(isForMail ? 'notify_emails' : key, absent);
    return hint ? [ignored(key, hint)] : [];
  });
}

export function ruleKeyWarnings(rule: AlertRule): Warning[] {
  return [
    ...unknownKeys(rule, RULE_KEYS),
    ...under(['conditions'], inCondition(rule.conditions)),
    ...under(['event'], unknownKeys(rule.event ?? {}, ['type', 'params'])),
    ...under(['event', 'params'], inParams(rule)),
  ];
}

export function documentKeyWarnings(document: object): Warning[] {
  return Object.keys(document)
    .filter((key) => key !== 'rules')
    .map((key) => [[key], `“${key}” will not be saved, since only “rules” is`]);
}
