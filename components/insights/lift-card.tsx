'use client';
import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, formatDuration, plural } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import { useZonesById } from '@/lib/client/zones';
import type { Campaign } from '@/lib/model/campaign';
import type { Difference, LiftGroup, LiftReport } from '@/lib/model/insights';
import { describePlaces } from '../campaigns/describe-places';
import { ItemLink } from '../ui/item-link';
import { QueryStates } from '../ui/list-states';
import classes from './insights.module.css';
import { FigureTable } from './lists';
import type { Days } from './period-picker';
import { Nothing, ReportCard } from './report';
import { VERDICTS, explainLift, formatShare, signed } from './wording';

/** The estimate as a dot within its interval, around a line at zero. `reach` is the value at either edge. */
function Interval({ of: { estimate, low, high }, reach }: { of: Difference; reach: number }): ReactNode {
  const at = (value: number): number => 50 + (48 * value) / reach;
  return (
    <div className={classes.interval} aria-hidden>
      <span style={{ left: `${at(low)}%`, width: `${at(high) - at(low)}%` }} />
      <span style={{ left: `${at(estimate)}%` }} />
    </div>
  );
}

type Row = LiftGroup & { name: string; gain: Difference | null };

function GroupTable({ heading, rows }: { heading: string; rows: Row[] }): ReactNode {
  const reach = Math.max(0.01, ...rows.flatMap(({ gain }) => (gain ? [-gain.low, gain.high] : [])));
  return (
    <FigureTable
      rows={rows}
      widths={[15, 10, 14, 11, 21, 14, 15]}
      columns={{
        [heading]: ({ name }) => name,
        'New devices': ({ devices }: Row) => formatCount(devices),
        'Reached the goal': ({ converted }: Row) => formatCount(converted),
        Conversion: ({ rate }: Row) => formatShare(rate),
        'Difference (95% interval)': ({ gain }: Row) =>
          gain && `${signed(gain.estimate)} pts (${signed(gain.low)} to ${signed(gain.high)})`,
        'Against zero': ({ gain }: Row) => gain && <Interval of={gain} reach={reach} />,
        Verdict: ({ gain }: Row) =>
          gain && (
            <Badge color={VERDICTS[gain.verdict].color} miw="max-content">
              {VERDICTS[gain.verdict].label}
            </Badge>
          ),
      }}
    />
  );
}

function Findings({ report }: { report: LiftReport }): ReactNode {
  const { sent, heldOut, lift, variants, pendingDevices, undeliveredDevices } = report;
  if (sent.devices + heldOut.devices === 0)
    return <Nothing>No device first qualified in this period. Try a longer one.</Nothing>;
  const { headline, detail } = lift
    ? explainLift(lift, sent.devices)
    : {
        headline: 'Nothing to compare with',
        detail:
          'It takes devices that the campaign fired for and devices that were held out to tell what it added.',
      };
  return (
    <>
      <Text fz="xl" fw={600} lts="-0.012em">
        {headline}
      </Text>
      <Text size="sm" c="dimmed" mb="sm" maw={720}>
        {detail}
      </Text>
      <GroupTable
        heading="Group"
        rows={[
          { name: 'Held out', ...heldOut, gain: null },
          { name: 'Fired for', ...sent, gain: lift },
        ]}
      />
      {variants.length > 0 && (
        <>
          <Text size="sm" fw={600} mt="lg">
            Wordings, against the original
          </Text>
          <GroupTable
            heading="Wording"
            rows={variants.map((variant) => ({ ...variant, gain: variant.againstOriginal }))}
          />
        </>
      )}
      <Text size="xs" c="dimmed" mt="sm">
        Only devices that qualified for the first time in this period count here, each once. “Devices fired
        for” above also has those that came back.
        {pendingDevices > 0 && ` ${plural(pendingDevices, 'device')} can still reach the goal in time.`}
        {undeliveredDevices > 0 &&
          ` “Fired for” includes ${plural(undeliveredDevices, 'device')} whose first trigger arrived too late or was declined, to keep the groups alike.`}
      </Text>
    </>
  );
}

export function LiftCard({ campaign: { id, goal }, days }: { campaign: Campaign; days: Days }): ReactNode {
  const request = { params: { id }, query: days };
  const url = useApiUrl();
  const zones = useZonesById();
  const query = useApiQuery('GET /insights/campaigns/{id}/lift', request, {
    enabled: Boolean(goal),
    keepPrevious: true,
  });
  if (!goal) {
    return (
      <ReportCard wide title="Lift">
        <Text size="sm" c="dimmed">
          To prove that it works, set a goal and a hold-out under “Measure lift” in{' '}
          <ItemLink kind="campaign" id={id} td="underline">
            the campaign
          </ItemLink>
          .
        </Text>
      </ReportCard>
    );
  }
  const aim =
    goal.type === 'visit'
      ? `a visit to ${describePlaces(
          goal.zoneIds.slice(0, 2).flatMap((zoneId) => zones.get(zoneId)?.name ?? []),
          goal.zoneIds.length,
          goal,
        )}`
      : `“${goal.actionName}” in the app`;
  return (
    <ReportCard
      wide
      title="Lift"
      about={`The goal is ${aim} within ${formatDuration(goal.windowSeconds)}.`}
      csv={url('GET /insights/campaigns/{id}/lift/export', request)}
    >
      <QueryStates query={query}>{(report) => <Findings report={report} />}</QueryStates>
    </ReportCard>
  );
}
