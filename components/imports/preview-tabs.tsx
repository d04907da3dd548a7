'use client';
import { Box, Tabs, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import type { FieldChange, MissingZone } from '@/lib/model/import';
import { describeChange } from './describe-change';
import { DetailList } from './detail-list';

interface Props {
  result: { changes: (FieldChange & { name: string })[]; changeCount: number; missing?: MissingZone[] };
  /** The map, or what `label` says. */
  children: ReactNode;
  label?: string;
}

const COLUMN = { display: 'flex', flexDirection: 'column', flex: 1, minHeight: 0 } as const;

/** What an import would do to what is there already, beside the map of its file. */
export function PreviewTabs({
  result: { changes, changeCount, missing },
  children,
  label = 'Map',
}: Props): ReactNode {
  const venues = useAllPages('GET /venues').data;
  const changed = useMemo(() => {
    const venueNames = new Map(venues?.map(({ id, name }) => [id, name]));
    const counts = new Map<string, number>();
    for (const { field } of changes) counts.set(field, (counts.get(field) ?? 0) + 1);
    // One radius that is put back must not be lost among thousands of new managers.
    const rarestFirst = changes.toSorted((a, b) => (counts.get(a.field) ?? 0) - (counts.get(b.field) ?? 0));
    return rarestFirst.map((change) => ({
      title: change.name,
      detail: describeChange(change, venueNames),
    }));
  }, [changes, venues]);
  const gone = useMemo(
    () =>
      (missing ?? []).map(({ name, externalId }) => ({
        title: name,
        detail: externalId ? `External id ${externalId}` : 'No external id',
      })),
    [missing],
  );
  const tabs = [changeCount > 0 && 'changes', gone.length > 0 && 'missing', 'map'].filter(
    (name) => name !== false,
  );
  const [chosen, setChosen] = useState<string | null>(null);
  const tab = tabs.find((name) => name === chosen) ?? tabs[0];
  return (
    <Tabs value={tab} onChange={setChosen} keepMounted={false} h="100%" style={COLUMN}>
      {tabs.length > 1 && (
        <Tabs.List>
          {changeCount > 0 && <Tabs.Tab value="changes">Changes ({formatCount(changeCount)})</Tabs.Tab>}
          {gone.length > 0 && (
            <Tabs.Tab value="missing">No longer listed ({formatCount(gone.length)})</Tabs.Tab>
          )}
          <Tabs.Tab value="map">{label}</Tabs.Tab>
        </Tabs.List>
      )}
      {tab === 'changes' && (
        <Tabs.Panel value="changes" style={COLUMN}>
          <DetailList label="Changes" items={changed} />
          {changes.length < changeCount && (
            <Text size="xs" c="dimmed" p="xs">
              Only the first {formatCount(changes.length)} are listed.
            </Text>
          )}
        </Tabs.Panel>
      )}
      {tab === 'missing' && (
        <Tabs.Panel value="missing" style={COLUMN}>
          <DetailList label="No longer listed" items={gone} />
        </Tabs.Panel>
      )}
      {tab === 'map' && tabs.length > 1 && (
        <Tabs.Panel value="map" flex={1} mih={0}>
          {children}
        </Tabs.Panel>
      )}
      {tabs.length === 1 && <Box flex={1}>{children}</Box>}
    </Tabs>
  );
}
