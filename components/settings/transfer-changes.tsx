'use client';
import { Box, Button, Group, Paper, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatCount } from '@/lib/client/format';
import type { TransferReport } from '@/lib/model/configuration';
import { ActionBadge } from '../audit/action-badge';
import { FieldChanges } from '../audit/field-changes';
import { kindName } from '../audit/names';
import { namer } from '../audit/value-lines';

const SHOWN_AT_ONCE = 50;

export const total = ({ created, changed, deleted }: TransferReport): number => created + changed + deleted;

export const tally = ({ created, changed, deleted }: TransferReport): string =>
  `${formatCount(created)} new, ${formatCount(changed)} changed, ${formatCount(deleted)} deleted`;

export function TransferChanges({ report, target }: { report: TransferReport; target: string }): ReactNode {
  const { timeZone } = useApp();
  const [shown, setShown] = useState(SHOWN_AT_ONCE);
  const unlisted = total(report) - report.changes.length;
  const nameOf = namer((kind, id) => report.names[kind]?.[id]);
  if (total(report) === 0) return <Text size="sm">Nothing would change: {target} already matches.</Text>;
  return (
    <>
      <Text size="sm">
        In {target}: <b>{tally(report)}</b>. Campaigns keep their status, so active ones start sending at
        once.
      </Text>
      <Box mah="55dvh" tabIndex={0} style={{ overflowY: 'auto' }}>
        <Box component="ul" aria-label="Changes" m={0} p={0} style={{ listStyle: 'none' }}>
          {report.changes.slice(0, shown).map(({ action, kind, name, ...values }, index) => (
            <Box component="li" key={index} py={8} style={{ borderTop: 'var(--hairline)' }}>
              <Group gap="sm" wrap="nowrap">
                <ActionBadge action={action} isPlanned />
                <Text size="sm" c="dimmed" w={80} flex="none">
                  {kindName(kind)}
                </Text>
                <Text size="sm" fw={500} style={{ overflowWrap: 'anywhere' }}>
                  {name}
                </Text>
              </Group>
              {values.fields.length > 0 && (
                <Paper bg="var(--surface-sunken)" p={6} mt={8}>
                  <FieldChanges {...values} nameOf={nameOf} timeZone={timeZone} />
                </Paper>
              )}
            </Box>
          ))}
        </Box>
        {shown < report.changes.length ? (
          <Button variant="default" size="xs" onClick={() => setShown(shown + SHOWN_AT_ONCE)}>
            Show more
          </Button>
        ) : (
          unlisted > 0 && (
            <Text size="sm" c="dimmed">
              And {formatCount(unlisted)} more.
            </Text>
          )
        )}
      </Box>
    </>
  );
}
