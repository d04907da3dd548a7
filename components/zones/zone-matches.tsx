'use client';
import { Checkbox, Group, MultiSelect, Stack, Text } from '@mantine/core';
import { IconTag } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useMemo } from 'react';
import { useCan } from '@/lib/client/app-context';
import { formatCount, plural } from '@/lib/client/format';
import { useZoneTags } from '@/lib/client/zones';
import type { Zone } from '@/lib/model/zone';
import { NoMatches } from '../ui/list-states';
import { RowList } from '../ui/row-list';
import { SearchInput } from '../ui/search-input';
import { ExportSelection } from './export-selection';
import { PropertyFilters } from './property-filters';
import { useEditing } from './use-editing';
import type { ZoneFilter } from './use-zone-filter';
import { ZoneRow } from './zone-row';

export interface MatchesProps {
  zones: UseQueryResult<Zone[]>;
  filter: ZoneFilter;
  ticked: string[];
  onTick: (ids: string[]) => void;
  onOpen: (id: string) => void;
}

/** The search, the filters and the zones that pass them. */
export function ZoneMatches({ zones, filter, ticked, onTick, onOpen }: MatchesProps): ReactNode {
  const canEdit = useCan('zones:write');
  const editing = useEditing();
  const tags = useZoneTags();
  const { matches } = filter;
  const isTicked = useMemo(() => new Set(ticked), [ticked]);
  // A bulk edit never reaches a zone that the filter is hiding.
  const chosen = useMemo(() => matches.filter(({ id }) => isTicked.has(id)), [matches, isTicked]);
  const total = filter.zones?.length ?? 0;
  // With nothing ticked the filter selects, which is all that those who may not edit have.
  const exported = chosen.length > 0 || matches.length === total || !zones.data ? chosen : matches;
  const counted = `${matches.length < total ? `${formatCount(matches.length)} of ` : ''}${plural(total, 'zone')}${zones.data ? '' : ' so far…'}`;
  return (
    <>
      <Stack gap={6} px="md">
        <SearchInput label="Search zones" value={filter.q} onChange={(q) => filter.set({ q })} />
        {tags.length + filter.tag.length > 0 && (
          <MultiSelect
            aria-label="Filter by tag"
            placeholder={filter.tag.length ? undefined : 'Filter by tag'}
            leftSection={<IconTag size={15} />}
            searchable
            hidePickedOptions
            limit={50}
            data={tags}
            value={filter.tag}
            onChange={(tag) => filter.set({ tag })}
          />
        )}
        <PropertyFilters filter={filter} />
      </Stack>
      <Group gap={12} px="md" h={44} flex="none" wrap="nowrap">
        {canEdit && (
          <Checkbox
            size="xs"
            aria-label="Select all"
            disabled={!zones.data}
            checked={chosen.length > 0}
            indeterminate={chosen.length > 0 && chosen.length < matches.length}
            onChange={() => onTick(chosen.length ? [] : matches.map(({ id }) => id))}
          />
        )}
        <Text size="xs" c="dimmed" mr="auto" role="status">
          {chosen.length ? `${formatCount(chosen.length)} selected` : counted}
        </Text>
        <Group gap={6} wrap="nowrap">
          {exported.length > 0 && <ExportSelection ids={exported.map(({ id }) => id)} />}
          {chosen.length > 0 && editing && <editing.BulkActions zones={chosen} onDone={() => onTick([])} />}
        </Group>
      </Group>
      {matches.length === 0 ? (
        <NoMatches onClear={() => filter.set(null)} />
      ) : (
        <RowList label="Zones" items={matches}>
          {(zone) => (
            <>
              {canEdit && (
                <Checkbox
                  size="xs"
                  aria-label={`Select ${zone.name}`}
                  checked={isTicked.has(zone.id)}
                  onChange={() =>
                    onTick(
                      isTicked.has(zone.id) ? ticked.filter((id) => id !== zone.id) : [...ticked, zone.id],
                    )
                  }
                />
              )}
              <ZoneRow zone={zone} shown={filter.shown} onClick={() => onOpen(zone.id)} />
            </>
          )}
        </RowList>
      )}
    </>
  );
}
