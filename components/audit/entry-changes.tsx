'use client';
import { Box, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp, useApps } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import type { AuditEntry } from '@/lib/model/audit';
import { fieldName } from './names';
import { type NameOf, valueLines } from './value-lines';

const MOST_LINES = 200;

/** Asks only for the lists that the entry refers to. */
function useNames(entry: AuditEntry): NameOf {
  const text = JSON.stringify(entry);
  const wanted = (kind: string): { enabled: boolean } => ({ enabled: text.includes(`"${kind}Id`) });
  const zones = useZones().data;
  const lists: Record<string, { id: string; name: string }[] | undefined> = {
    app: useApps(),
    zone: zones,
    region: zones,
    venue: useAllPages('GET /venues', {}, wanted('venue')).data,
    beacon: useAllPages('GET /beacons', {}, wanted('beacon')).data,
    segment: useAllPages('GET /segments', {}, wanted('segment')).data,
    campaign: useAllPages('GET /campaigns', {}, wanted('campaign')).data,
  };
  return (field, id) => {
    const list = lists[/^(app|zone|region|venue|beacon|segment|campaign)Ids?$/.exec(field)?.[1] ?? ''];
    return list && (list.find((item) => item.id === id)?.name ?? `No. ${id}`);
  };
}

/** Lines that the other side lacks are tinted. */
function Side({
  lines,
  other,
  color,
}: {
  lines: string[];
  other: string[] | null;
  color: string;
}): ReactNode {
  const common = new Set(other ?? lines);
  return (
    <Table.Td style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
      {lines.slice(0, MOST_LINES).map((line, index) => (
        <Box
          key={index}
          w="fit-content"
          px={4}
          mx={-4}
          bdrs="xs"
          bg={common.has(line) ? undefined : `var(--mantine-color-${color}-light)`}
        >
          {line}
        </Box>
      ))}
      <Text size="sm" c="dimmed">
        {lines.length === 0 && 'Not set'}
        {lines.length > MOST_LINES && `And ${plural(lines.length - MOST_LINES, 'more line')}`}
      </Text>
    </Table.Td>
  );
}

export function EntryChanges({ entry }: { entry: AuditEntry }): ReactNode {
  const { before, after } = entry;
  const nameOf = useNames(entry);
  const { timeZone } = useApp();
  // A broadcast has no name of its own: the entry borrows its title.
  const fields = Object.keys({ ...before, ...after }).filter(
    (field) => entry.kind !== 'broadcast' || field !== 'name',
  );
  const rows = fields.flatMap((field) => {
    const [old = null, next = null] = [before, after].map(
      (side) => side && valueLines(field, side[field], nameOf, timeZone),
    );
    return old?.length || next?.length ? { field, old, next } : [];
  });
  return (
    <Table layout="fixed" verticalSpacing={5} horizontalSpacing={8} withRowBorders={false}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th w="24%">Field</Table.Th>
          {before && <Table.Th>Before</Table.Th>}
          {after && <Table.Th>After</Table.Th>}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {rows.map(({ field, old, next }) => (
          <Table.Tr key={field} style={{ verticalAlign: 'top' }}>
            <Table.Td c="dimmed">{fieldName(field)}</Table.Td>
            {old && <Side lines={old} other={next} color="red" />}
            {next && <Side lines={next} other={old} color="green" />}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
