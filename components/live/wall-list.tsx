'use client';
import { Group, Progress, Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { LiveZone } from '@/lib/model/live';
import type { ZoneIncidents } from '../incidents/by-zone';
import { IncidentMark } from '../incidents/incident-mark';
import { byUrgency, colorOf, percentOf, shareOf } from './crowding';
import type { FloorNames } from './floor-names';
import { figureOf, readingOf, unitOf } from './reading';
import { useCalm } from './use-calm';
import classes from './wall.module.css';
import { ZoneDetail } from './zone-detail';

const MOST_LISTED = 20;

interface Props {
  zones: readonly LiveZone[];
  counts: LiveCounts;
  floors: FloorNames;
  incidents?: ZoneIncidents;
}

export function WallList({ zones, counts, floors, incidents }: Props): ReactNode {
  const calm = useCalm(counts, 3_000);
  const listed = useMemo(() => {
    const counted = zones.filter((zone) => zone.hasOccupancy);
    return byUrgency(counted, calm, incidents).slice(0, MOST_LISTED);
  }, [zones, calm, incidents]);
  return (
    <ol className={classes.wallList} aria-label="Busiest zones">
      {listed.map((zone) => {
        const reading = readingOf(counts, zone);
        const share = reading && shareOf(zone, reading.people);
        return (
          <li key={zone.id}>
            <Group wrap="nowrap" gap={8} align="baseline">
              <IncidentMark incident={incidents?.get(zone.id)} />
              <Text fz={18} fw={500} lh={1.25} flex={1} lineClamp={2}>
                {zone.name}
              </Text>
              <Text fz={16} c="dimmed">
                {reading && percentOf(zone, reading.people)}
              </Text>
              <Text fz={28} fw={600} lh={1.2} c={reading?.isStale ? 'dimmed' : undefined}>
                {reading ? figureOf(reading) : '–'}{' '}
                <Text span fz={14} c="dimmed">
                  {reading && unitOf(reading)}
                </Text>
              </Text>
            </Group>
            <ZoneDetail reading={reading} floor={floors.get(zone.id)?.name} counts={counts} />
            {reading && share !== null && (
              <Progress
                mt={6}
                value={Math.min(100, 100 * share)}
                color={`${reading.isStale ? 'gray' : colorOf(zone, reading.people)}.5`}
                striped={reading.isStale}
                aria-label={`${zone.name}: share of capacity`}
              />
            )}
          </li>
        );
      })}
    </ol>
  );
}
