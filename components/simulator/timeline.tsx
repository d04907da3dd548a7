'use client';
import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatClock, formatDate, formatDay, formatDuration } from '@/lib/client/format';
import type { ZoneEvent } from '@/lib/model/event';
import { nameDirection } from '@/lib/model/fence';
import type { Simulation } from '@/lib/model/simulation';
import { HAPPENED, Verdict } from '../campaigns/decision-log';
import { ItemLink } from '../ui/item-link';

const MOST_SHOWN = 100;

function describeEvent({ type, zoneName, dwellMs = 0, reason, direction, directionName }: ZoneEvent): string {
  const time = formatDuration(dwellMs / 1_000);
  if (type === 'dwell') return `Stayed in ${zoneName} for ${time}`;
  if (type === 'exit') return `${reason === 'timeout' ? 'Went silent in' : 'Left'} ${zoneName} after ${time}`;
  return `${HAPPENED[type]} ${zoneName}${direction ? `, ${directionName ?? nameDirection(direction)}` : ''}`;
}

interface Props extends Pick<Simulation, 'events' | 'decisions'> {
  start: number;
  timeZone: string;
  /** Off inside the builder, where following a link would leave it. */
  hasLinks: boolean;
}

/** Newest first: each event, with the decisions that it led to beneath it. */
export function Timeline({ events, decisions, start, timeZone, hasLinks }: Props): ReactNode {
  const keyOf = (timestamp: string, zoneId: string, type: string): string => `${timestamp} ${zoneId} ${type}`;
  const moments = new Map<string, { timestamp: string; text: string; decisions: Props['decisions'] }>();
  for (const event of events) {
    const { timestamp, zoneId, type } = event;
    moments.set(keyOf(timestamp, zoneId, type), { timestamp, text: describeEvent(event), decisions: [] });
  }
  for (const decision of decisions) {
    const { timestamp, zoneId, zoneName, trigger } = decision;
    const key = keyOf(timestamp, zoneId, trigger);
    // Time away, and a zone that triggers again, have no event of their own.
    const text = `${trigger === 'dwell' ? 'Stayed away from' : 'Still in'} ${zoneName}`;
    const moment = moments.get(key) ?? { timestamp, text, decisions: [] };
    moments.set(key, moment);
    moment.decisions.push(decision);
  }
  const all = [...moments]
    .sort(([, a], [, b]) => Date.parse(a.timestamp) - Date.parse(b.timestamp))
    .reverse();
  const firstDay = formatDate(start, timeZone);
  return (
    <Box component="ul" aria-label="What happened" m={0} p={0} style={{ listStyle: 'none' }}>
      {all.slice(0, MOST_SHOWN).map(([key, { timestamp, text, decisions }]) => (
        <Box component="li" key={key} py={8} style={{ borderTop: 'var(--hairline)' }}>
          <Group justify="space-between" align="baseline" wrap="nowrap" gap="xs">
            <Text size="sm">{text}</Text>
            <Text size="xs" c="dimmed" flex="none">
              {formatDate(timestamp, timeZone) !== firstDay && `${formatDay(timestamp, timeZone)}, `}
              {formatClock(timestamp, timeZone)}
            </Text>
          </Group>
          <Box component="ul" m={0} p={0}>
            {decisions.map(({ id, outcome, campaignId, campaignName, sentence }) => (
              <Verdict
                key={id}
                isSent={outcome === 'fired'}
                sentence={sentence}
                title={
                  hasLinks ? (
                    <ItemLink kind="campaign" id={campaignId}>
                      {campaignName}
                    </ItemLink>
                  ) : (
                    campaignName
                  )
                }
              />
            ))}
          </Box>
        </Box>
      ))}
      {all.length > MOST_SHOWN && (
        <Text component="li" size="xs" c="dimmed" py="xs">
          Move the slider back to see what came before.
        </Text>
      )}
    </Box>
  );
}
