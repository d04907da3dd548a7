'use client';

import { Alert } from '@mantine/core';
import { IconHourglass } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatClock, formatDistance, formatDuration, formatSpeed } from '@/lib/client/format';
import { distanceMeters } from '@/lib/geo/sphere';
import type { KnownDevice } from '@/lib/model/device';
import { SECOND_MS } from '@/lib/model/time';

/** Says what the noise filter is waiting to learn about a device. */
export function HeldNotice({ device: { position, heldFix, zones } }: { device: KnownDevice }): ReactNode {
  const { noiseFilter, timeZone } = useApp();
  const notice = { color: 'yellow', icon: <IconHourglass size={18} />, role: 'status' };
  const meters = position && heldFix && distanceMeters(position.lon, position.lat, heldFix.lon, heldFix.lat);
  const seconds =
    position && heldFix && (Date.parse(heldFix.timestamp) - Date.parse(position.timestamp)) / SECOND_MS;
  return (
    <>
      {heldFix && (
        <Alert {...notice} title="A position is being held">
          The position from {formatClock(heldFix.timestamp, timeZone)} is{' '}
          {meters && seconds && seconds > 0
            ? `${formatDistance(meters)} from where it was ${formatDuration(seconds)} earlier, a speed of ${formatSpeed(meters / seconds)}`
            : 'too far from the last'}
          . It counts if the next position agrees with it, and is a spike if not.
        </Alert>
      )}
      {zones.map(
        ({ id, name, outsideAt }) =>
          outsideAt && (
            <Alert key={id} {...notice} title={`It may have left ${name}`}>
              One position, from {formatClock(outsideAt, timeZone)}, was outside. The visit ends then if the
              next is outside too, or if none is inside within{' '}
              {formatDuration(noiseFilter?.confirmExitSeconds ?? 0)}.
            </Alert>
          ),
      )}
    </>
  );
}
