import { Box, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { plural } from '@/lib/client/format';
import type { AuditEntry } from '@/lib/model/audit';
import { fieldName } from './names';
import { GAP, type NameOf, nearChanges, valueLines } from './value-lines';

const MOST_LINES = 200;

/** Lines that the other side lacks are tinted. */
function Side({
  lines: all,
  other,
  color,
}: {
  lines: string[];
  other: string[] | null;
  color: string;
}): ReactNode {
  const common = new Set(other ? [...other, GAP] : all);
  const lines = other ? nearChanges(all, other) : all;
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

interface Props extends Pick<AuditEntry, 'before' | 'after'> {
  fields: string[];
  nameOf: NameOf;
  timeZone: string;
}

/** Old and new values side by side, in people's words. */
export function FieldChanges({ fields, before, after, nameOf, timeZone }: Props): ReactNode {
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
