'use client';
import { Badge, Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatDistance } from '@/lib/client/format';
import { NEARBY_METERS } from '@/lib/engine/nearest-zones';
import type { Hereabouts, LoadedCampaign } from '@/lib/sdk';
import { linkOf } from '@/lib/sdk/links';
import { NoticeCard } from '../messages/phone';

function Section({
  title,
  empty,
  children,
}: {
  title: string;
  empty: string;
  children: ReactNode[];
}): ReactNode {
  return (
    <Stack component="section" aria-label={title} gap="xs">
      <Title order={2} size="h3">
        {title}
      </Title>
      <Stack gap="xs">{children}</Stack>
      {children.length === 0 && (
        <Text size="sm" c="dimmed">
          {empty}
        </Text>
      )}
    </Stack>
  );
}

export function Messages({ sdk, appName }: { sdk: Hereabouts; appName: string }): ReactNode {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return (
    <div aria-live="polite">
      <Section title="Notifications" empty="None yet. Walk into a zone that has a campaign.">
        {sdk.sentNotifications().map((notification) => {
          const { id, actions, buttons = [], isOffline, openedAt } = notification;
          const hasLink = Boolean(linkOf(actions, undefined, undefined));
          return (
            <Paper
              key={id}
              component="article"
              withBorder
              radius="lg"
              p={4}
              shadow={openedAt ? undefined : 'sm'}
            >
              {actions.map((action, index) => (
                <NoticeCard key={index} notice={action} appName={appName} timeZone={timeZone} />
              ))}
              <Group gap={6} px={11} pb={8}>
                {isOffline && <Badge color="gray">Fired offline</Badge>}
                {openedAt && <Badge color="gray">Opened</Badge>}
                <Group gap={6} ml="auto">
                  {buttons.map(({ label }, index) => (
                    <Button
                      key={index}
                      size="xs"
                      variant="default"
                      onClick={() => sdk.open(notification, index)}
                    >
                      {label}
                    </Button>
                  ))}
                  {(hasLink || !openedAt) && (
                    <Button size="xs" variant="light" onClick={() => sdk.open(notification)}>
                      Open
                    </Button>
                  )}
                </Group>
              </Group>
            </Paper>
          );
        })}
      </Section>
    </div>
  );
}

function placeOf({ zoneName, isInside, distanceMeters }: LoadedCampaign): string | null {
  if (distanceMeters === null) return null;
  return `${zoneName} · ${isInside ? 'you are inside' : `${formatDistance(distanceMeters)} away`}`;
}

export function Campaigns({ sdk }: { sdk: Hereabouts }): ReactNode {
  return (
    <Section
      title="Nearby campaigns"
      empty={`No published campaign has a zone within ${formatDistance(NEARBY_METERS)}.`}
    >
      {sdk.loadedCampaigns().map((campaign) => (
        <Paper key={campaign.id} withBorder radius="lg" px={15} py="sm" style={{ overflowWrap: 'anywhere' }}>
          <Group justify="space-between" wrap="nowrap" align="flex-start">
            <Text size="sm" fw={600}>
              {campaign.name}
            </Text>
            {campaign.wouldFire !== null && (
              <Badge flex="none" color={campaign.wouldFire ? 'green' : 'gray'}>
                {campaign.wouldFire ? 'Ready' : 'Not now'}
              </Badge>
            )}
          </Group>
          <Text size="sm">{placeOf(campaign)}</Text>
          <Text size="sm" c="dimmed">
            {campaign.sentence}
          </Text>
        </Paper>
      ))}
    </Section>
  );
}
