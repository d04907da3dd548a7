import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/client/format';
import { type Direction, nameDirection } from '@/lib/model/fence';
import type { LiveZone, TallyRow } from '@/lib/model/live';
import { colorOf, percentOf, shareOf } from './crowding';
import { type Figures, type Reading, amountOf, figureOf, readingOf } from './reading';
import { UnitIcon } from './unit-icon';
import classes from './zone-table.module.css';

interface Numbers {
  zone: LiveZone;
  reading: Reading;
  tally: Readonly<TallyRow>;
}

const NO_TALLY = ['', 0, 0, 0, 0, 0, 0] as const;

/** Null until they have come. */
export function numbersOf(figures: Figures, zone: LiveZone): Numbers | null {
  const reading = readingOf(figures, zone);
  return reading && { zone, reading, tally: figures.tallies.get(zone.id) ?? NO_TALLY };
}

export interface Column {
  key: string;
  title: string;
  help: string;
  /** Left out where the table is narrow. */
  isMinor?: true;
  value(numbers: Numbers): number;
  show(numbers: Numbers): ReactNode;
}

export const NONE = (
  <Text span inherit c="dimmed">
    –
  </Text>
);

function figure(key: string, title: string, help: string, index: 3 | 4): Column {
  return {
    key,
    title,
    help,
    value: ({ tally }) => tally[index],
    show: ({ tally }) => formatCount(tally[index]),
  };
}

/** Short enough for a narrow column. */
function briefly(seconds: number): string {
  if (seconds < 60) return `${seconds} s`;
  return seconds < 6_000 ? `${Math.round(seconds / 60)} min` : `${formatCount(seconds / 3_600)} h`;
}

/** All that a replay knows. */
export const COUNT_COLUMNS: Column[] = [
  {
    key: 'count',
    title: 'Inside',
    help: 'People, where a counter or the people per device is set up. Otherwise devices',
    value: ({ reading }) => reading.people,
    show: ({ reading }) => (
      <b title={amountOf(reading)}>
        {figureOf(reading)}
        <UnitIcon source={reading.source} />
      </b>
    ),
  },
  {
    key: 'share',
    title: 'Full',
    help: 'Share of capacity',
    value: ({ zone, reading }) => shareOf(zone, reading.people) ?? -1,
    show: ({ zone, reading: { people } }) =>
      zone.capacity ? (
        <Text span inherit fw={500} c={people > 0 ? colorOf(zone, people) : 'dimmed'}>
          {percentOf(zone, people)}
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
    title: 'So far',
    help: 'How long the devices inside have stayed so far, on average. Insights averages visits that have ended',
    isMinor: true,
    value: ({ tally: [, , seconds] }) => seconds,
    show: ({ tally: [, count, seconds] }) => (count > 0 ? briefly(seconds) : NONE),
  },
  figure('entries', 'In', 'Devices’ entries today', 3),
  figure('exits', 'Out', 'Devices’ exits today', 4),
];

/** A heading takes the zones' name for a direction when they share one. Otherwise each cell says its own. */
export function crossingColumns(zones: readonly LiveZone[]): Column[] {
  function crossings(key: string, direction: Direction, index: 5 | 6, title: string): Column {
    const [name = title, ...others] = new Set(
      zones.map((zone) => nameDirection(direction, zone.directionNames)),
    );
    return {
      key,
      title: others.length > 0 ? title : name.charAt(0).toUpperCase() + name.slice(1),
      help: `Devices’ crossings today, ${nameDirection(direction)} when looking along the line from its first point`,
      value: ({ tally }) => tally[index],
      show: ({ tally, zone }) => (
        <>
          {formatCount(tally[index])}
          {others.length > 0 && (
            <div className={classes.direction}>{nameDirection(direction, zone.directionNames)}</div>
          )}
        </>
      ),
    };
  }
  return [
    crossings('rightwards', 'left_to_right', 5, 'One way'),
    crossings('leftwards', 'right_to_left', 6, 'Back'),
    {
      key: 'net',
      title: 'Net',
      help: 'The first column less the second',
      value: ({ tally }) => tally[5] - tally[6],
      show: ({ tally }) => formatCount(tally[5] - tally[6]),
    },
  ];
}
