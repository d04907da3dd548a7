'use client';
import { Box, type BoxProps, Group, Text } from '@mantine/core';
import {
  IconBell,
  IconCode,
  IconLink,
  IconServer,
  IconTag,
  IconTrophy,
  IconTrophyOff,
  IconWallet,
  IconWorld,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatParts } from '@/lib/client/format';
import type { Action, Delivery } from '@/lib/model/action';
import { CLOCK_PARTS } from '@/lib/model/locale';
import { MessageImage } from './message-image';
import classes from './phone.module.css';

export type Notice = Action | Delivery;

function contentOf(notice: Notice): [Icon: typeof IconBell, title: string, text: string] {
  switch (notice.type) {
    case 'message':
      return [IconBell, notice.title, notice.text];
    case 'web_page':
      return [IconWorld, `Opens a page in the ${notice.openIn}`, notice.url];
    case 'deep_link':
      return [IconLink, 'Opens a link', notice.genericURL];
    case 'wallet_pass':
      return [IconWallet, 'Offers a wallet pass', notice.url];
    case 'custom':
      return [
        IconCode,
        'Silent: only the app sees this',
        JSON.stringify(notice.data, null, 1).replaceAll('\n', ''),
      ];
    case 'server_decision':
      return [IconServer, 'Your server decides first', notice.url];
    case 'tag':
      return [
        IconTag,
        'Silent: changes the device’s tags',
        [...notice.addTags.map((tag) => `+ ${tag}`), ...notice.removeTags.map((tag) => `− ${tag}`)].join(
          '\n',
        ),
      ];
    case 'ineligible':
      return [IconTrophyOff, 'Reward lost', `You are no longer eligible for ${notice.activity}.`];
    case 'eligible':
      return [IconTrophy, 'Reward earned', `You are eligible for ${notice.activity}.`];
  }
}

function clockOf(time: string | number, timeZone: string): string {
  return formatParts(time, { ...CLOCK_PARTS, timeZone });
}

export function NoticeCard(props: { notice: Notice; appName: string; timeZone: string }): ReactNode {
  const { notice, appName, timeZone } = props;
  const [Icon, title, text] = contentOf(notice);
  return (
    <div className={classes.notice}>
      <Group gap={5} c="dimmed" wrap="nowrap" mb={2}>
        <Icon size={13} />
        <Text size="xs" truncate flex={1}>
          {appName}
        </Text>
        <Text size="xs">{'timestamp' in notice ? clockOf(notice.timestamp, timeZone) : 'now'}</Text>
      </Group>
      <Text size="sm" fw={600} lineClamp={2}>
        {title}
      </Text>
      <Text size="sm" lineClamp={5}>
        {text}
      </Text>
      {notice.type === 'message' && notice.imageUrl && <MessageImage src={notice.imageUrl} />}
      {notice.type === 'message' && Boolean(notice.buttons?.length) && (
        <Group grow gap="xs" mt={8} pt={6} wrap="nowrap" style={{ borderTop: 'var(--hairline)' }}>
          {notice.buttons?.map(({ label }, index) => (
            <Text key={index} size="xs" fw={600} ta="center" c="var(--mantine-color-anchor)" truncate>
              {label}
            </Text>
          ))}
        </Group>
      )}
    </div>
  );
}

interface Props extends BoxProps {
  time: number;
  timeZone: string;
  notices: Notice[];
  /** Shown when there are no notices. */
  empty: string;
}

/** A lock screen. */
export function Phone({ time, timeZone, notices, empty, ...box }: Props): ReactNode {
  const appName = useApp().name;
  const day = formatParts(time, {
    timeZone,
    weekday: 'long',
    day: 'numeric',
    month: 'long',
  });
  return (
    <Box className={classes.phone} role="region" aria-label="Phone" tabIndex={0} {...box}>
      <Box ta="center" py="xs">
        <Text size="xs">{day}</Text>
        <Text fz={38} lh={1.1} fw={500}>
          {clockOf(time, timeZone)}
        </Text>
      </Box>
      {notices.map((notice, index) => (
        <NoticeCard key={index} notice={notice} appName={appName} timeZone={timeZone} />
      ))}
      {notices.length === 0 && (
        <Text size="xs" ta="center" my="md">
          {empty}
        </Text>
      )}
    </Box>
  );
}
