import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/client/format';
import type { LiveZone, TallyRow } from '@/lib/model/live';
import { colorOf, percentOf, shareOf } from './crowding';

type Tally = Readonly<TallyRow>;

export interface Column {
  key: string;
  title: string;
  help: string;
  /** Left out where the table is narrow. */
  isMinor?: true;
  value(tally: Tally, zone: LiveZone): number;
  show(tally: Tally, zone: LiveZone): ReactNode;
}

const NONE = (
  <Text span inherit c="dimmed">
    –
  </Text>
);

function figure(key: string, title: string, help: string, index: 1 | 3 | 4 | 5 | 6): Column {
  return { key, title, help, value: (tally) => tally[index], show: (tally) => formatCount(tally[index]) };
}

/** Short enough for a narrow column. */
function briefly(seconds: number): string {
  if (seconds < 60) return `${seconds} s`;
  return seconds < 6_000 ? `${Math.round(seconds / 60)} min` : `${formatCount(seconds / 3_600)} h`;
}

/** All that a replay knows. */
export const COUNT_COLUMNS: Column[] = [
  {
    ...figure('count', 'Inside', 'Devices in the zone', 1),
    show: ([, count]) => <b>{formatCount(count)}</b>,
  },
  {
    key: 'share',
    title: 'Full',
    help: 'Share of capacity',
    value: ([, count], zone) => shareOf(zone, count) ?? -1,
    show: ([, count], zone) =>
      zone.capacity ? (
        <Text span inherit fw={500} c={count > 0 ? colorOf(zone, count) : 'dimmed'}>
          {percentOf(zone, count)}
        </Text>
      ) : (
        NONE
      ),
  },
];

export const ZONE_COLUMNS: Column[] = [
  ...COUNT_COLUMNS,
  {
    key: 'dwell',
    title: 'Dwell',
    help: 'How long those inside have stayed, on average',
    isMinor: true,
    value: ([, , seconds]) => seconds,
    show: ([, count, seconds]) => (count > 0 ? briefly(seconds) : NONE),
  },
  figure('entries', 'In', 'Entries today', 3),
  figure('exits', 'Out', 'Exits today', 4),
];

const LOOKING = 'today, looking along the line from its first point';

export const CROSSING_COLUMNS: Column[] = [
  figure('rightwards', 'Left to right', `Crossings ${LOOKING}`, 5),
  figure('leftwards', 'Right to left', `Crossings ${LOOKING}`, 6),
  {
    key: 'net',
    title: 'Net',
    help: 'Left to right, less right to left',
    value: (tally) => tally[5] - tally[6],
    show: (tally) => formatCount(tally[5] - tally[6]),
  },
];
