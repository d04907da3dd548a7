import { Table, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './plain-table.module.css';

interface Props {
  label: string;
  /** Headings and their widths. One with no width takes what is left, and a last column holds each row's menu. */
  columns: Record<string, number | undefined>;
  children: ReactNode;
}

export function PlainTable({ label, columns, children }: Props): ReactNode {
  return (
    <Table.ScrollContainer minWidth={700} type="native">
      <Table className={classes.table} layout="fixed" aria-label={label}>
        <Table.Thead>
          <Table.Tr>
            {Object.entries(columns).map(([heading, width]) => (
              <Table.Th key={heading} w={width}>
                {heading}
              </Table.Th>
            ))}
            <Table.Th w={50}>
              <VisuallyHidden>Actions</VisuallyHidden>
            </Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>{children}</Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

export function NameCell({ name, detail }: { name: string; detail: ReactNode }): ReactNode {
  return (
    <Table.Td>
      <Text size="sm" fw={500} truncate>
        {name}
      </Text>
      <Text size="xs" c="dimmed" truncate>
        {detail}
      </Text>
    </Table.Td>
  );
}
