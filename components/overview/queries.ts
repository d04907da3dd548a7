import type { UseQueryResult } from '@tanstack/react-query';
import { useApp } from '@/lib/client/app-context';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import type { CampaignSummary } from '@/lib/model/campaign';
import type { CampaignComparison } from '@/lib/model/comparison';
import type { Overview } from '@/lib/model/overview';
import { type Days, daysAgo } from '../insights/period-picker';

/** What is happening now is asked for more often than what happened in a week. */
export const OFTEN = { refetchInterval: 10_000 };
export const SELDOM = { refetchInterval: 60_000 };

export interface CardProps {
  overview: Overview;
}

export function useOverviewQuery(): UseQueryResult<Overview> {
  return useApiQuery('GET /overview', undefined, OFTEN);
}

/** The same days as “Last 7 days” in Insights. */
export function useWeek(): Days {
  return daysAgo(useApp().timeZone, 6);
}

export function useWeekResults(): UseQueryResult<CampaignComparison> {
  return useApiQuery('GET /insights/campaigns', { query: useWeek() }, SELDOM);
}

export function usePublished(): UseQueryResult<CampaignSummary[]> {
  return useAllPages('GET /campaigns/summaries', { query: { status: 'active' } }, SELDOM);
}

export function isRunning({ state }: CampaignSummary): boolean {
  return state === 'live' || state === 'scheduled';
}
