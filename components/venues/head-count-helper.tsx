'use client';
import { Button, Group, NumberInput, Paper, Select, Stack, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { plural } from '@/lib/client/format';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import { numberMarks } from '../ui/fields';
import { factorFrom, formatFactor } from './head-count';

export interface FactorOwner {
  of: 'app' | 'venue' | 'zone';
  /** Of the saved venue or zone. */
  id?: string;
}

/** Where a head count can stand for the owner, as `venue ID` or `zone ID`. */
function usePlaces({ of, id }: FactorOwner): { value: string; label: string }[] {
  const venues = useAllPages('GET /venues').data;
  const zones = useAllPages('GET /live/zones', undefined, { enabled: of !== 'zone' }).data;
  return useMemo(() => {
    const isOwn = (venueId: string | null): boolean => of === 'app' || venueId === id;
    return [
      ...(venues ?? []).flatMap((venue) =>
        isOwn(venue.id) ? { value: `venue ${venue.id}`, label: `All the zones of ${venue.name}` } : [],
      ),
      ...(zones ?? []).flatMap((zone) =>
        zone.hasOccupancy && isOwn(zone.venueId) ? { value: `zone ${zone.id}`, label: zone.name } : [],
      ),
    ];
  }, [of, id, venues, zones]);
}

function useDevicesIn(place: string | null): {
  data?: { count: number; stale: boolean };
  error: Error | null;
} {
  const [kind, id = ''] = place?.split(' ') ?? [];
  const options = (wanted: string): object => ({
    enabled: kind === wanted,
    refetchInterval: 5_000,
    gcTime: 0,
  });
  const venue = useApiQuery('GET /venues/{id}/occupancy', { params: { id } }, options('venue'));
  const zones = useApiQuery('GET /occupancy', { query: { zoneId: id } }, options('zone'));
  return kind === 'zone' ? { data: zones.data?.items[0], error: zones.error } : venue;
}

/** Works out the people per device from a head count and the devices that are inside now. */
export function HeadCountHelper(
  props: FactorOwner & { onUse: (factor: number) => void; onClose: () => void },
): ReactNode {
  const { of, id, onUse, onClose } = props;
  const places = usePlaces(props);
  const [place, setPlace] = useState(of === 'app' ? null : `${of} ${id}`);
  const [heads, setHeads] = useState<number>();
  const { data: inside, error } = useDevicesIn(place);
  // With nothing typed yet, one person a device still finds out whether the count can be used.
  const result = error ? errorMessage(error) : inside && factorFrom(heads ?? inside.count, inside);
  const found = heads !== undefined && typeof result === 'object' ? result : undefined;
  return (
    <Paper withBorder p="xs" role="group" aria-label="Head count">
      <Stack gap="xs">
        {of !== 'zone' && (
          <Select
            size="xs"
            label="Where you counted"
            placeholder="Choose a zone or venue"
            nothingFoundMessage="No such zone"
            searchable
            allowDeselect={false}
            limit={50}
            data={places}
            value={place}
            onChange={setPlace}
          />
        )}
        <NumberInput
          size="xs"
          label="People there now"
          hideControls
          allowDecimal={false}
          allowNegative={false}
          {...numberMarks(true)}
          value={heads ?? ''}
          onValueChange={({ floatValue }) => setHeads(floatValue)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            if (found) onUse(found.factor);
          }}
        />
        <Text
          size="xs"
          role="status"
          c={typeof result === 'string' ? 'var(--mantine-color-error)' : 'dimmed'}
        >
          {typeof result === 'string' ? result : inside && `${plural(inside.count, 'device')} inside now.`}
          {found?.isRough && ' With so few, the answer is rough. Count again when it is busier.'}
        </Text>
        <Group gap="xs" justify="flex-end">
          <Button size="xs" variant="default" onClick={onClose}>
            Close
          </Button>
          <Button size="xs" disabled={!found} onClick={() => found && onUse(found.factor)}>
            {found ? `Use ${formatFactor(found.factor)}` : 'Use it'}
          </Button>
        </Group>
      </Stack>
    </Paper>
  );
}
