'use client';
import { ActionIcon, Box, Group, Text, Title, Tooltip } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { QueryStates } from '../ui/list-states';
import classes from './insights.module.css';

/** Two columns of cards, which stay and fade while another period loads. */
export function Report<Data>(props: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  const { query, children } = props;
  return (
    <QueryStates query={query}>
      {(data) => (
        <div className={classes.report} aria-busy={query.isPlaceholderData}>
          {children(data)}
        </div>
      )}
    </QueryStates>
  );
}

interface CardProps {
  title: string;
  about?: string;
  /** Where its figures can be downloaded. */
  csv?: string;
  wide?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function ReportCard({ title, about, csv, wide, action, children }: CardProps): ReactNode {
  return (
    <section className={classes.card} data-wide={wide || undefined} aria-label={title}>
      <Group gap="xs" mb="md" wrap="nowrap" align="flex-start">
        <Box flex={1} miw={0}>
          <Title order={2} size="h3">
            {title}
          </Title>
          <Text size="xs" c="dimmed">
            {about}
          </Text>
        </Box>
        {action}
        {csv && (
          <Tooltip label="Download CSV">
            <ActionIcon component="a" download href={csv} mr={-6} aria-label={`Download “${title}” as CSV`}>
              <IconDownload size={15} />
            </ActionIcon>
          </Tooltip>
        )}
      </Group>
      {children}
    </section>
  );
}

export function Nothing({ children = 'Nothing in this period.' }: { children?: ReactNode }): ReactNode {
  return (
    <Text size="sm" c="dimmed" ta="center" py="xl">
      {children}
    </Text>
  );
}
