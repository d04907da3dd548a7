'use client';
import { ActionIcon, Box, Group, Menu, Text, Title, Tooltip } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Loading, QueryStates } from '../ui/list-states';
import { Terms } from '../ui/terms';
import { useHasHistory } from '../welcome/use-has-history';
import classes from './insights.module.css';
import { UnlessPreparing } from './preparing';

/** Two columns of cards, which stay and fade while another period loads. */
export function Report<Data>(props: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  const { query, children } = props;
  if (!useHasHistory()) return <Loading />;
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

/** A report that is made from the rollups of history. */
export function HistoryReport<Data>(props: Parameters<typeof Report<Data>>[0]): ReactNode {
  return (
    <UnlessPreparing query={props.query}>
      <Report {...props} />
    </UnlessPreparing>
  );
}

interface CardProps {
  title: string;
  about?: string;
  /** Where its figures can be downloaded: one address, or several by name. */
  csv?: string | Record<string, string>;
  wide?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

function Download({ title, csv }: Required<Pick<CardProps, 'title' | 'csv'>>): ReactNode {
  const look = { mr: -6, 'aria-label': `Download “${title}” as CSV`, 'data-screen-only': true };
  const icon = <IconDownload size={15} />;
  if (typeof csv === 'string') {
    return (
      <Tooltip label="Download CSV">
        <ActionIcon component="a" download href={csv} {...look}>
          {icon}
        </ActionIcon>
      </Tooltip>
    );
  }
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon {...look}>{icon}</ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        {Object.entries(csv).map(([name, href]) => (
          <Menu.Item key={name} component="a" download href={href}>
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

export function ReportCard({ title, about, csv, wide, action, children }: CardProps): ReactNode {
  return (
    <section className={classes.card} data-wide={wide || undefined} aria-label={title}>
      <Group gap="xs" mb="md" wrap="nowrap" align="flex-start">
        <Box flex={1} miw={0}>
          <Title order={2} size="h3">
            <Terms>{title}</Terms>
          </Title>
          <Text size="xs" c="dimmed">
            {about}
          </Text>
        </Box>
        {action}
        {csv && <Download title={title} csv={csv} />}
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
