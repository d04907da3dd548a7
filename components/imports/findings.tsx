'use client';
import { Alert, Anchor, DownloadTrigger, Group, Table, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, plural } from '@/lib/client/format';
import { writeCsv } from '@/lib/formats/files/csv';
import type { RejectedRow } from '@/lib/model/import';
import type { ImportResult } from './use-import';

const MOST_SHOWN = 200;

function RejectedRows({ rows }: { rows: RejectedRow[] }): ReactNode {
  const asCsv = (): string =>
    writeCsv(
      ['Row', 'Name', 'Reason'],
      rows.map(({ row, name, reason }) => [row, name ?? '', reason]),
    );
  return (
    <section>
      <Group justify="space-between">
        <Title order={3} size="h4">
          {plural(rows.length, 'row')} cannot be imported
        </Title>
        <DownloadTrigger data={asCsv} fileName="rejected-rows.csv" mimeType="text/csv">
          {({ download }) => (
            <Anchor component="button" size="xs" onClick={download}>
              Download the list
            </Anchor>
          )}
        </DownloadTrigger>
      </Group>
      <Table verticalSpacing={5} horizontalSpacing={0} aria-label="Rejected rows">
        <Table.Tbody>
          {rows.slice(0, MOST_SHOWN).map(({ row, name, reason }, index) => (
            <Table.Tr key={index} style={{ verticalAlign: 'top', overflowWrap: 'anywhere' }}>
              <Table.Td w={76} c="dimmed">
                Row {row}
              </Table.Td>
              <Table.Td>
                {name && (
                  <Text span inherit fw={500}>
                    {name}:{' '}
                  </Text>
                )}
                {reason}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {rows.length > MOST_SHOWN && (
        <Text size="xs" c="dimmed">
          The downloaded list has the other {formatCount(rows.length - MOST_SHOWN)}.
        </Text>
      )}
    </section>
  );
}

export function Findings({ result: { warnings, rejected } }: { result: ImportResult }): ReactNode {
  return (
    <>
      {warnings.map((warning) => (
        <Alert key={warning} color="yellow" py={8} flex="none" role="status">
          {warning}
        </Alert>
      ))}
      {rejected.length > 0 && <RejectedRows rows={rejected} />}
    </>
  );
}
