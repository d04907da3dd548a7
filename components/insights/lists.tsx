'use client';
import { Box, Button, Stack, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import type { OutcomeCounts } from '@/lib/model/insights';
import type { Outcome } from '@/lib/model/vocabulary';
import { OUTCOME_LABELS } from '../campaigns/outcome-labels';
import classes from './insights.module.css';
import { Nothing } from './report';
import { formatShare } from './wording';

const FIRST_ROWS = 8;
const MORE_ROWS = 50;

/** The first few, and a button for more. */
function useFirst<Row>(rows: Row[], first = FIRST_ROWS): [Row[], ReactNode] {
  const [count, setCount] = useState(first);
  const more = rows.length > count && (
    <Button variant="subtle" size="compact-xs" mt="xs" onClick={() => setCount(count + MORE_ROWS)}>
      Show {formatCount(Math.min(MORE_ROWS, rows.length - count))} more
    </Button>
  );
  return [rows.slice(0, count), more];
}

/** Counts, largest first, each on a bar of its size. With `total`, also as a share of that. */
export function BarList({
  rows,
  total,
  wraps,
  longest,
}: {
  rows: { label: string; count: number }[];
  total?: number;
  /** For labels that are whole sentences. */
  wraps?: boolean;
  /** The count that fills a bar, for lists that share a scale. */
  longest?: number;
}): ReactNode {
  const [shown, more] = useFirst(rows.toSorted((a, b) => b.count - a.count));
  if (!shown[0]) return <Nothing />;
  const most = longest ?? (shown[0].count || 1);
  return (
    <>
      <Stack component="ul" gap={3} p={0} m={0}>
        {shown.map(({ label, count }, index) => (
          <Box
            component="li"
            key={index}
            className={classes.bar}
            __vars={{ '--share': `${(100 * count) / most}%` }}
          >
            <Text inherit span truncate={!wraps} flex={1} miw={0} title={label}>
              {label}
            </Text>
            {formatCount(count)}
            {total !== undefined && (
              <Text inherit span c="dimmed" w={48} ta="right">
                {formatShare(count / total)}
              </Text>
            )}
          </Box>
        ))}
      </Stack>
      {more}
    </>
  );
}

export function obstacleRows(outcomes: OutcomeCounts): { label: string; count: number }[] {
  return Object.entries(outcomes)
    .filter(([outcome, count]) => outcome !== 'fired' && count > 0)
    .map(([outcome, count]) => ({ label: OUTCOME_LABELS[outcome as Outcome], count }));
}

/** Why triggers did not fire, each as a share of all triggers. */
export function Obstacles({ outcomes }: { outcomes: OutcomeCounts }): ReactNode {
  const { fired = 0 } = outcomes;
  const rows = obstacleRows(outcomes);
  if (rows.length === 0 && fired > 0) return <Nothing>Every trigger fired.</Nothing>;
  return <BarList rows={rows} total={rows.reduce((sum, { count }) => sum + count, fired)} />;
}

interface TableProps<Row> {
  /** Widths in percent, for tables that must line up with each other. */
  widths?: number[];
  /** Shows every row at once, as paper needs. */
  isWhole?: boolean;
  rows: Row[];
  /** By heading. The first names the row, and the rest are figures. */
  columns: Record<string, (row: Row) => ReactNode>;
}

export function FigureTable<Row>({ rows, columns, widths, isWhole }: TableProps<Row>): ReactNode {
  const [shown, more] = useFirst(rows, isWhole ? Infinity : FIRST_ROWS);
  if (rows.length === 0) return <Nothing />;
  const cells = Object.entries(columns);
  const look = (column: number): object =>
    column === 0
      ? { pl: 0, miw: 110, style: { overflowWrap: 'anywhere' } }
      : { ta: 'right', pr: 0, style: { whiteSpace: 'nowrap' } };
  return (
    <>
      <Box className={classes.scroller} tabIndex={0}>
        <Table>
          <Table.Thead>
            <Table.Tr>
              {cells.map(([heading], column) => (
                <Table.Th key={heading} w={widths && `${widths[column]}%`} {...look(column)}>
                  {heading}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {shown.map((row, index) => (
              <Table.Tr key={index}>
                {cells.map(([heading, cell], column) => (
                  <Table.Td key={heading} {...look(column)}>
                    {cell(row)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Box>
      {more}
    </>
  );
}
