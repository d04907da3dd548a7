'use client';
import { Box, Text } from '@mantine/core';
import { Fragment, type ReactNode, useState } from 'react';
import { formatTimeOfDay, plural } from '@/lib/client/format';
import classes from './insights.module.css';

const DAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

const clock = (hour: number): string => formatTimeOfDay(`${String(hour).padStart(2, '0')}:00`);

/** Visits by weekday and hour. The line beneath gives the busiest in words, or the one under the pointer. */
export function WeekGrid({ weekHours }: { weekHours: number[][] }): ReactNode {
  const [pointed, setPointed] = useState<number | null>(null);
  const counts = weekHours.flat();
  const most = Math.max(...counts);
  const describe = (cell: number): string =>
    `${DAYS[Math.floor(cell / 24)]} ${clock(cell % 24)}–${clock((cell % 24) + 1)}, ${plural(counts[cell] ?? 0, 'visit')}`;
  return (
    <>
      <div className={classes.week} aria-hidden onPointerLeave={() => setPointed(null)}>
        {weekHours.map((hours, day) => (
          <Fragment key={day}>
            <span>{DAYS[day]?.slice(0, 3)}</span>
            {hours.map((count, hour) => (
              <Box
                key={hour}
                className={classes.cell}
                __vars={{ '--share': `${count && 8 + (92 * count) / most}%` }}
                onPointerEnter={() => setPointed(day * 24 + hour)}
              />
            ))}
          </Fragment>
        ))}
        <span />
        {[0, 6, 12, 18].map((hour) => (
          <span key={hour} style={{ gridColumn: 'span 6' }}>
            {clock(hour)}
          </span>
        ))}
      </div>
      <Text size="xs" c="dimmed" mt={6}>
        {pointed === null ? most > 0 && `Busiest: ${describe(counts.indexOf(most))}` : describe(pointed)}
      </Text>
    </>
  );
}
