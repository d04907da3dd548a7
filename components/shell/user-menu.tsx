'use client';
import { Avatar, Menu, Text, UnstyledButton, useMantineColorScheme } from '@mantine/core';
import { IconCheck, IconDeviceDesktop, IconLogout, IconMoon, IconSun, IconUser } from '@tabler/icons-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref, useSession } from '@/lib/client/app-context';
import { signOut } from '@/lib/client/session';
import { notifyError } from '../ui/notify';
import classes from './shell.module.css';

const SCHEMES = [
  { scheme: 'light', label: 'Light', Icon: IconSun },
  { scheme: 'dark', label: 'Dark', Icon: IconMoon },
  { scheme: 'auto', label: 'Match the system', Icon: IconDeviceDesktop },
] as const;

export function UserMenu({ onNavigate }: { onNavigate: () => void }): ReactNode {
  const { user } = useSession();
  const href = useAppHref();
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  return (
    <Menu position="top-start" width={220}>
      <Menu.Target>
        <UnstyledButton
          className={classes.item}
          mt="auto"
          h={36}
          px={5}
          aria-label={`User menu: ${user.name}`}
        >
          <Avatar size={22} color="accent" aria-hidden>
            {[...user.name][0]?.toUpperCase()}
          </Avatar>
          <Text size="sm" fw={500} ml={-3} truncate span>
            {user.name}
          </Text>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label style={{ overflowWrap: 'anywhere' }}>{user.email}</Menu.Label>
        <Menu.Item
          component={Link}
          href={href('/account')}
          prefetch={false}
          leftSection={<IconUser size={15} />}
          onClick={onNavigate}
        >
          Account
        </Menu.Item>
        <Menu.Divider />
        {SCHEMES.map(({ scheme, label, Icon }) => (
          <Menu.Item
            key={scheme}
            leftSection={<Icon size={15} />}
            rightSection={scheme === colorScheme && <IconCheck size={15} aria-label="Chosen" />}
            onClick={() => setColorScheme(scheme)}
          >
            {label}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item leftSection={<IconLogout size={15} />} onClick={() => signOut().catch(notifyError)}>
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
