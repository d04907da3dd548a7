import type { ReactNode } from 'react';
import type { ZoneReport } from '@/lib/model/insights';
import { TimeChart } from './charts';

export function VisitsChart({ report }: { report: ZoneReport }): ReactNode {
  return (
    <TimeChart
      report={report}
      lines={{ visits: 'Visits', devices: `Devices that ${report.period.interval}` }}
    />
  );
}
