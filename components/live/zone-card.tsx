'use client';
import { Anchor, Box, Button, CloseButton, Group, Text, Title } from '@mantine/core';
import { IconSend } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useMemo } from 'react';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { formatCount } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { CountHistory, LiveZone } from '@/lib/model/live';
import { onDemand } from '../ui/on-demand';
import { CounterLink } from '../venues/counter-link';
import { percentOf } from './crowding';
import { type Reading, amountOf } from './reading';
import { peopleTrend, useTrends } from './use-trends';
import { ZoneDetail } from './zone-detail';

const TrendChart = onDemand(() => import('./trend-chart').then((module) => module.TrendChart));

interface Props {
  zone: LiveZone;
  reading: Reading | null;
  /** Left out in a replay. */
  counts?: LiveCounts;
  replayed?: CountHistory;
  replayedAt?: number;
  onResetBubble?: () => void;
  onClose: () => void;
}

const TREND_NAMES = { devices: 'Devices', estimate: 'People, estimated', counter: 'People' };

/** The selected zone, with its trend. */
export function ZoneCard(props: Props): ReactNode {
  const { zone, reading, counts, replayed, replayedAt, onResetBubble, onClose } = props;
  const [{ timeZone }, href] = [useApp(), useAppHref()];
  const mayBroadcast = useCan('broadcasts:write');
  const history = useTrends([zone.id], 60, replayed);
  const trend = useMemo(
    () => history && (peopleTrend(history, zone) ?? new Array<number>(history.steps + 1).fill(0)),
    [history, zone],
  );
  const share =
    reading && zone.capacity ? `, ${percentOf(zone, reading.people)} of ${formatCount(zone.capacity)}` : '';
  return (
    <Box
      component="section"
      aria-label={zone.name}
      px="md"
      py="sm"
      flex="none"
      style={{ borderTop: 'var(--hairline)' }}
    >
      <Group gap="xs" wrap="nowrap">
        <Title order={2} size="h3" lineClamp={1}>
          {zone.name}
        </Title>
        {zone.hasOccupancy && reading && (
          <Text size="sm" c="dimmed" flex="none">
            {amountOf(reading)}
            {share || ' inside'}
          </Text>
        )}
        <CloseButton ml="auto" size="sm" aria-label="Clear selection" onClick={onClose} />
      </Group>
      <ZoneDetail reading={reading} counts={counts} />
      {zone.hasOccupancy && (
        <Box h={110} visibleFrom="sm">
          {history && trend && (
            <TrendChart
              counts={trend}
              name={TREND_NAMES[reading?.source ?? 'devices']}
              from={Date.parse(history.from)}
              to={Date.parse(history.to)}
              capacity={zone.capacity}
              timeZone={timeZone}
              at={replayedAt}
            />
          )}
        </Box>
      )}
      <Group gap="md" mt={4}>
        <Anchor component={Link} prefetch={false} href={href('/zones', { zone: zone.id })} size="xs">
          Open zone
        </Anchor>
        {zone.hasOccupancy && !replayed && <CounterLink zone={zone} />}
        {onResetBubble && zone.isBubbleMoved && (
          <Anchor component="button" size="xs" onClick={onResetBubble}>
            Put its bubble back
          </Anchor>
        )}
        {onResetBubble && !zone.isBubbleMoved && (
          <Text size="xs" c="dimmed">
            Drag its bubble to move it
          </Text>
        )}
        {mayBroadcast && !replayed && (
          <Button
            component={Link}
            prefetch={false}
            href={href('/broadcasts', { broadcast: 'new', zone: zone.id })}
            size="xs"
            variant="default"
            ml="auto"
            leftSection={<IconSend size={14} />}
          >
            Message everyone here
          </Button>
        )}
      </Group>
    </Box>
  );
}
