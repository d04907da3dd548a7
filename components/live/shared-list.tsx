'use client';
import { Badge, Box, Group, Text, Title } from '@mantine/core';
import { useQueryState } from 'nuqs';
import { type ReactNode, useEffect } from 'react';
import type { CrowdWord, SharedStatus } from '@/lib/model/share-link';
import { DocumentTitle } from '../ui/document-title';
import { Letterhead } from '../ui/logo';
import { amountOf } from './reading';

const WORDS: Record<CrowdWord, { label: string; color: string }> = {
  quiet: { label: 'Quiet', color: 'green' },
  busy: { label: 'Busy', color: 'yellow' },
  full: { label: 'Full', color: 'red' },
  unknown: { label: 'Unknown', color: 'gray' },
};

/** The site around it has a look of its own. This is not stored, so the dashboard in the same browser keeps its own. */
function useThemeOfAddress(): void {
  const [theme] = useQueryState('theme');
  useEffect(() => {
    if (theme === 'light' || theme === 'dark') document.documentElement.dataset.mantineColorScheme = theme;
  });
}

/** A share link as a short list, for a phone or a frame in another site. While `isCutOff`, nothing is known. */
export function SharedList({ status, isCutOff }: { status: SharedStatus; isCutOff: boolean }): ReactNode {
  useThemeOfAddress();
  return (
    <Box component="main" maw={560} mx="auto" px="md">
      <DocumentTitle>{status.name}</DocumentTitle>
      <Group h={52} gap="sm" wrap="nowrap" justify="space-between">
        <Box miw={0}>
          <Letterhead height={16} mb={2} />
          <Title order={1} size="h3" lineClamp={1}>
            {status.name}
          </Title>
        </Box>
        <Text size="xs" c="dimmed" flex="none" role="status">
          {isCutOff ? 'Reconnecting…' : 'Right now'}
        </Text>
      </Group>
      {status.zones.length === 0 && <Text c="dimmed">There is nothing to show.</Text>}
      <Box component="ul" aria-label="Zones" m={0} p={0}>
        {status.zones.map(({ id, name, figure, ...zone }) => {
          const word = isCutOff ? 'unknown' : zone.word;
          return (
            <Group
              key={id}
              component="li"
              h={45}
              gap="sm"
              wrap="nowrap"
              style={{ borderTop: 'var(--hairline)' }}
            >
              <Text fw={500} flex={1} truncate>
                {name}
              </Text>
              {figure && !isCutOff && (
                <Text size="sm" c="dimmed">
                  {amountOf(figure)}
                </Text>
              )}
              {word && (
                <Badge size="lg" variant="light" flex="none" color={WORDS[word].color}>
                  {WORDS[word].label}
                </Badge>
              )}
            </Group>
          );
        })}
      </Box>
    </Box>
  );
}
