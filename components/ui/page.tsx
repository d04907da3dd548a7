'use client';
import { ActionIcon, Box, Group, Text, Title } from '@mantine/core';
import { IconArrowLeft } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/client/format';
import { DocumentTitle } from './document-title';
import classes from './page.module.css';
import { confirmLeave } from './unsaved-guard';

interface HeaderProps {
  title: string;
  /** Beside the title: a status or a count. */
  badge?: ReactNode;
  actions?: ReactNode;
  /** Shows a back arrow, which asks first if there are unsaved changes. */
  onBack?: () => void;
  children: ReactNode;
}

function BackButton({ onBack }: { onBack: () => void }): ReactNode {
  return (
    <ActionIcon aria-label="Back" ml={-6} onClick={() => confirmLeave(onBack)}>
      <IconArrowLeft size={16} />
    </ActionIcon>
  );
}

/** For `badge`: how many there are, once that is known. */
export function Count({ of }: { of: readonly unknown[] | undefined }): ReactNode {
  return of?.length ? (
    <Text size="sm" c="dimmed">
      {formatCount(of.length)}
    </Text>
  ) : null;
}

/** A scrolling page with a heading. */
export function Page(props: HeaderProps & { description?: ReactNode; width?: number | string }): ReactNode {
  const { title, badge, description, actions, onBack, width = 1180, children } = props;
  return (
    <Box className={classes.page} maw={width}>
      <DocumentTitle>{title}</DocumentTitle>
      <Group justify="space-between" align="flex-start" gap="sm" mb="lg">
        <Box flex="1 1 14rem" miw={0}>
          <Group gap={8} wrap="nowrap" mih={36}>
            {onBack && <BackButton onBack={onBack} />}
            <Title order={1} lineClamp={1}>
              {title}
            </Title>
            {badge}
          </Group>
          {description && (
            <Text c="dimmed" size="sm" component="div">
              {description}
            </Text>
          )}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Box>
  );
}

/** The side panel of a `MapPage`. Its body is a scrolling flex column with no padding. */
export function Panel({ title, badge, actions, onBack, children }: HeaderProps): ReactNode {
  return (
    <section className={classes.panel} aria-label={title}>
      <DocumentTitle>{title}</DocumentTitle>
      <div className={classes.panelHeader}>
        {onBack && <BackButton onBack={onBack} />}
        <Title order={1} size="h2" lineClamp={1}>
          {title}
        </Title>
        {badge}
        <Group gap={6} ml="auto" wrap="nowrap" flex="none">
          {actions}
        </Group>
      </div>
      <div className={classes.panelBody}>{children}</div>
    </section>
  );
}

/** A full-bleed map (the children) beside a `Panel`; on a phone, above it. */
export function MapPage(props: { panel: ReactNode; panelWidth?: number; children: ReactNode }): ReactNode {
  const { panel, panelWidth = 360, children } = props;
  return (
    <Box className={classes.mapPage} __vars={{ '--panel-width': `${panelWidth}px` }}>
      {panel}
      <div className={classes.map}>{children}</div>
    </Box>
  );
}
