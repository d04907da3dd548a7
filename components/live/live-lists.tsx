'use client';
import { Box, Button, SegmentedControl } from '@mantine/core';
import { IconPolygon } from '@tabler/icons-react';
import Link from 'next/link';
import { parseAsString, useQueryState } from 'nuqs';
import { type ReactNode, useMemo, useState } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import type { LiveCounts } from '@/lib/client/live-counts';
import { LIMITS } from '@/lib/model/limits';
import type { CountHistory, LiveZone } from '@/lib/model/live';
import type { ZoneIncidents } from '../incidents/by-zone';
import { useFloor } from '../map/floor';
import { Empty, NoMatches } from '../ui/list-states';
import { SearchInput } from '../ui/search-input';
import { COUNT_COLUMNS, ZONE_COLUMNS, crossingColumns } from './columns';
import { DeviceList } from './device-list';
import { EventFeed } from './event-feed';
import type { FloorNames } from './floor-names';
import type { Figures } from './reading';
import { ZoneTable } from './zone-table';

interface Props {
  /** Those on the chosen floor. */
  zones: readonly LiveZone[];
  zonesById: ReadonlyMap<string, LiveZone>;
  counts: LiveCounts;
  figures: Figures;
  floors: FloorNames;
  incidents: ZoneIncidents;
  replayed?: CountHistory;
  selectedId: string | null;
  onSelect: (id: string) => void;
}

/** The panel's tabs: zones, crossings, devices and events. */
export function LiveLists(props: Props): ReactNode {
  const { zones, zonesById, counts, replayed, selectedId, onSelect } = props;
  const [href, seesDevices, mayDraw] = [useAppHref(), useCan('trails:read'), useCan('zones:write')];
  const [asked, setTab] = useQueryState('tab', parseAsString.withDefault('zones'));
  const [search, setSearch] = useState('');
  const hasLines = useMemo(() => zones.some(({ hasCrossings }) => hasCrossings), [zones]);
  const others = [...(hasLines ? ['Crossings'] : []), ...(seesDevices ? ['Devices', 'Events'] : [])];
  const tabs = ['Zones', ...(replayed ? [] : others)].map((label) => ({ label, value: label.toLowerCase() }));
  const tab = tabs.some(({ value }) => value === asked) ? asked : 'zones';
  const needle = search.trim().toLowerCase();
  const listed = useMemo(
    () =>
      zones.filter(
        (zone) =>
          (tab === 'crossings' ? zone.hasCrossings : zone.hasOccupancy) &&
          zone.name.toLowerCase().includes(needle),
      ),
    [zones, tab, needle],
  );

  const crossings = useMemo(() => crossingColumns(zones.filter((zone) => zone.hasCrossings)), [zones]);
  const venueId = useFloor()[0]?.venueId;

  function list(): ReactNode {
    if (tab === 'devices')
      return (
        <DeviceList
          search={search}
          zonesById={zonesById}
          selected={zonesById.get(selectedId ?? '')}
          isLive={counts.status === 'live'}
        />
      );
    if (tab === 'events') {
      const events = counts.feed.filter(
        (event) =>
          (!venueId || zonesById.get(event.zoneId)?.venueId === venueId) &&
          `${event.zoneName} ${event.deviceId} ${event.deviceAlias ?? ''}`.toLowerCase().includes(needle),
      );
      return <EventFeed events={events.slice(0, LIMITS.liveFeedEvents)} onSelect={onSelect} />;
    }
    if (listed.length === 0 && needle) return <NoMatches onClear={() => setSearch('')} />;
    if (listed.length === 0) {
      return (
        <Empty
          icon={<IconPolygon />}
          title={zonesById.size > 0 ? 'No zones to count here' : 'No zones yet'}
          description="Each zone gets a count that follows the devices inside it."
        >
          {mayDraw && (
            <Button component={Link} prefetch={false} href={href('/zones')} size="xs">
              Draw a zone
            </Button>
          )}
        </Empty>
      );
    }
    const table = { ...props, zones: listed };
    if (tab === 'crossings')
      return <ZoneTable key={tab} label="Crossings today" columns={crossings} {...table} />;
    return <ZoneTable label="Zones" columns={replayed ? COUNT_COLUMNS : ZONE_COLUMNS} withTrend {...table} />;
  }

  return (
    <>
      <Box px="md" pb="xs" display="flex" style={{ gap: 8, flexWrap: 'wrap' }}>
        {tabs.length > 1 && (
          <SegmentedControl size="xs" aria-label="List" data={tabs} value={tab} onChange={setTab} />
        )}
        <SearchInput
          size="xs"
          flex="1 1 4rem"
          label={`Search ${tab}`}
          placeholder="Search"
          value={search}
          onChange={setSearch}
        />
      </Box>
      {list()}
    </>
  );
}
