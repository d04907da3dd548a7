'use client';
import { IconAlertCircleFilled, IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import { Nothing, ReportCard } from '../insights/report';
import { ErrorState, Loading } from '../ui/list-states';
import { appConcerns, campaignConcerns, incidentConcerns, pushConcerns, webhookConcerns } from './concerns';
import { LinkList } from './link-list';
import { type CardProps, OFTEN, SELDOM, usePublished, useWeek, useWeekResults } from './queries';
import { serverConcerns } from './server-concerns';

const URGENT = (
  <IconAlertCircleFilled size={18} color="var(--mantine-color-red-text)" role="img" aria-label="Urgent" />
);
const WARNING = <IconAlertTriangle size={18} color="var(--mantine-color-yellow-text)" />;

/** What is wrong in the venue, for everyone, and what is wrong with the set-up, for those who can mend it. */
export function AttentionCard({ overview }: CardProps): ReactNode {
  const [app, href, week] = [useApp(), useAppHref(), useWeek()];
  const [mayPublish, mayManage] = [useCan('campaigns:write'), useCan('app:manage')];
  const [published, results] = [usePublished(), useWeekResults()];
  const incidents = useAllPages('GET /incidents', { query: { open: 'true' } }, OFTEN);
  const managing = { ...SELDOM, enabled: mayManage };
  const webhooks = useAllPages('GET /webhooks', undefined, managing);
  const health = useApiQuery('GET /webhooks/health', undefined, managing);
  const push = useApiQuery('GET /push', undefined, managing);
  const isServerAdmin = useCan('server:manage');
  const status = useApiQuery('GET /status', { appId: null }, { ...SELDOM, enabled: isServerAdmin });
  const sources = [
    incidents,
    ...(mayPublish ? [published, results] : []),
    ...(mayManage ? [webhooks, health, push] : []),
    ...(isServerAdmin ? [status] : []),
  ];
  const failed = sources.find(({ error }) => error);
  const concerns = [
    ...incidentConcerns(incidents.data ?? []),
    ...(status.data ? serverConcerns(status.data) : []),
    ...appConcerns(overview, app.archived),
    ...(mayPublish ? campaignConcerns(published.data ?? [], results.data?.items ?? []) : []),
    ...webhookConcerns(webhooks.data ?? [], health.data?.items ?? []),
    ...(push.data ? pushConcerns(push.data) : []),
  ].sort((a, b) => Number(!a.isUrgent) - Number(!b.isUrgent));

  /** All is well only once every source has answered. */
  function rest(): ReactNode {
    if (failed)
      return (
        <ErrorState
          title="Not everything could be checked"
          error={failed.error}
          onRetry={() => failed.refetch()}
        />
      );
    if (concerns.length > 0) return null;
    return sources.some(({ isPending }) => isPending) ? (
      <Loading rows={2} />
    ) : (
      <Nothing>Nothing needs your attention.</Nothing>
    );
  }

  return (
    <ReportCard title="Needs attention">
      {concerns.length > 0 && (
        <LinkList
          entries={concerns.map(({ path, query, isUrgent, ...words }) => ({
            ...words,
            href: href(path, { ...query, ...(path === '/insights' && week) }),
            icon: isUrgent ? URGENT : WARNING,
          }))}
        />
      )}
      {rest()}
    </ReportCard>
  );
}
