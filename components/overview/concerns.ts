import { formatAgo, plural } from '@/lib/client/format';
import type { CampaignSummary } from '@/lib/model/campaign';
import type { ComparedCampaign } from '@/lib/model/comparison';
import type { Incident } from '@/lib/model/incident';
import type { Overview } from '@/lib/model/overview';
import type { PushSettings } from '@/lib/model/push';
import { type Webhook, type WebhookHealth, isFailing } from '@/lib/model/webhook';
import { headingOf } from '../incidents/wording';
import { CHANNEL_NAMES } from '../ledger/words';

export interface Concern {
  title: string;
  detail: string;
  path: string;
  query?: Record<string, string>;
  isUrgent?: boolean;
}

/** With fewer triggers, limits and hold-outs can easily stop them all. */
const LEAST_TRIGGERS = 20;

/** Rules that only post to a webhook are not for people to act on. */
export function incidentConcerns(open: Incident[]): Concern[] {
  return open
    .filter(({ type }) => type === 'message')
    .map((incident) => ({
      title: headingOf({ ...incident, title: incident.title || incident.ruleName }),
      detail: `Began ${formatAgo(incident.startedAt)}. ${incident.acknowledgedAt ? 'Acknowledged.' : 'No one has acknowledged it.'}`,
      path: '/alerts',
      query: { incident: incident.id },
      isUrgent: !incident.acknowledgedAt,
    }));
}

export function appConcerns(
  { fullZones, hasReported, hasReportedLately }: Overview,
  isArchived: boolean,
): Concern[] {
  if (isArchived)
    return [
      {
        title: 'This app is archived',
        detail: 'It takes no positions and sends nothing.',
        path: '/settings',
      },
    ];
  const concerns: Concern[] = [];
  if (fullZones > 0)
    concerns.push({
      title: `${plural(fullZones, 'zone is', 'zones are')} full`,
      detail: 'At capacity or over it.',
      path: '/live',
      isUrgent: true,
    });
  if (hasReported && !hasReportedLately)
    concerns.push({
      title: 'No device has reported for 24 hours',
      detail: 'Visits are not being counted.',
      path: '/devices',
    });
  return concerns;
}

export function campaignConcerns(published: CampaignSummary[], week: ComparedCampaign[]): Concern[] {
  const results = new Map(week.map((item) => [item.campaignId, item]));
  return published.flatMap(({ id, name, state, findings }): Concern[] => {
    if (state === 'blocked') {
      const detail =
        findings.find(({ severity }) => severity === 'never')?.message ?? 'Its dates and hours never hold.';
      return [
        {
          title: `“${name}” cannot fire`,
          detail,
          path: '/campaigns',
          query: { campaign: id },
          isUrgent: true,
        },
      ];
    }
    const result = results.get(id);
    if (state !== 'live' || !result || result.sent > 0 || result.triggered < LEAST_TRIGGERS) return [];
    const detail = `It was triggered ${plural(result.triggered, 'time')}. See what stopped it.`;
    return [
      {
        title: `“${name}” has not fired in 7 days`,
        detail,
        path: '/insights',
        query: { tab: 'campaigns', campaign: id },
      },
    ];
  });
}

export function webhookConcerns(webhooks: Webhook[], healths: WebhookHealth[]): Concern[] {
  return webhooks.flatMap(({ id, name, enabled, disabledReason }) => {
    const health = healths.find(({ webhookId }) => webhookId === id);
    const place = { path: '/settings/webhooks', query: { webhook: id } };
    if (!enabled)
      return disabledReason
        ? { title: `The webhook “${name}” was turned off`, detail: disabledReason, ...place }
        : [];
    return isFailing(health)
      ? {
          title: `The webhook “${name}” is failing`,
          detail: 'Its receiver did not take the latest message.',
          ...place,
        }
      : [];
  });
}

export function pushConcerns(push: PushSettings): Concern[] {
  return (['fcm', 'apns'] as const)
    .filter((type) => push.addresses[type] > 0 && !push[type])
    .map((type) => ({
      title: `Push through ${CHANNEL_NAMES[type]} is not set up`,
      detail: `${plural(push.addresses[type], 'device')} cannot be reached while the app is closed.`,
      path: '/settings/push',
    }));
}
