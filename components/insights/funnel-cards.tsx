'use client';
import type { ReactNode } from 'react';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import { Funnel } from '../ledger/funnel';
import { Stops } from '../ledger/stops';
import { QueryStates } from '../ui/list-states';
import type { Days } from './period-picker';
import { Nothing, ReportCard } from './report';

export function FunnelCards({ id, days }: { id: string; days: Days }): ReactNode {
  const request = { params: { id }, query: days };
  const csv = useApiUrl()('GET /insights/campaigns/{id}/funnel/export', request);
  const query = useApiQuery('GET /insights/campaigns/{id}/funnel', request, { keepPrevious: true });
  return (
    <>
      <ReportCard
        title="Funnel"
        about="How many got at least this far, as a share of all triggers. The open rate above is a share of firings."
        csv={csv}
      >
        <QueryStates query={query}>
          {(funnel) => (funnel.triggered > 0 ? <Funnel funnel={funnel} /> : <Nothing />)}
        </QueryStates>
      </ReportCard>
      <ReportCard
        title="Why the rest stopped"
        about="What first stopped each trigger. One device can have many."
        csv={csv}
      >
        <QueryStates query={query}>
          {(funnel) =>
            funnel.triggered > 0 ? (
              <Stops outcomes={funnel.outcomes} delivery={funnel} total={funnel.triggered} />
            ) : (
              <Nothing />
            )
          }
        </QueryStates>
      </ReportCard>
    </>
  );
}
