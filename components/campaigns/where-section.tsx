'use client';
import { Alert, Anchor, Paper, Text } from '@mantine/core';
import Link from 'next/link';
import { type ReactNode, useMemo, useState } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { formatCount, plural } from '@/lib/client/format';
import { useZones } from '@/lib/client/zones';
import type { Zone } from '@/lib/model/zone';
import { zonesBounds } from '../map/bounds';
import { MapView } from '../map/map-view';
import { ZoneLayer } from '../map/zone-layer';
import { useField } from '../ui/fields';
import { Section } from './section';
import { ZoneChoiceFields } from './zone-picker';

export function WhereSection({ covered }: { covered: Zone[] }): ReactNode {
  const href = useAppHref();
  const canEdit = useCan('campaigns:write');
  const zones = useZones().data;
  const picked = useField('zoneIds');
  const [atFirst] = useState(covered);
  const bounds = useMemo(() => zonesBounds(atFirst) ?? zonesBounds(zones), [atFirst, zones]);
  const selectedIds = useMemo(() => covered.map(({ id }) => id), [covered]);

  function toggle(id: string): void {
    const ids: string[] = picked.value;
    picked.onChange(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
  }

  return (
    <Section title="Where">
      {canEdit && zones?.length === 0 && (
        <Alert color="yellow">
          This app has no zones yet. Save this as a draft, then{' '}
          <Anchor component={Link} prefetch={false} href={href('/zones')} size="sm" underline="always">
            draw one
          </Anchor>
          .
        </Alert>
      )}
      <ZoneChoiceFields label="Zones" />
      {zones?.length !== 0 && (
        <>
          <Paper withBorder h={260} pos="relative" style={{ overflow: 'hidden', isolation: 'isolate' }}>
            <MapView embedded bounds={bounds}>
              <ZoneLayer
                muted
                zones={zones}
                selectedIds={selectedIds}
                onSelect={canEdit ? toggle : undefined}
              />
            </MapView>
          </Paper>
          <Text size="xs" c="dimmed">
            {plural(covered.length, 'zone')} chosen.{' '}
            {canEdit && 'Click a zone on the map to add it, or to remove one that you picked. '}
            {canEdit && zones && zones.length > 1 && covered.length < zones.length && (
              <Anchor
                component="button"
                type="button"
                inherit
                underline="always"
                onClick={() => picked.onChange(zones.map(({ id }) => id))}
              >
                Choose all {formatCount(zones.length)}
              </Anchor>
            )}
          </Text>
        </>
      )}
    </Section>
  );
}
