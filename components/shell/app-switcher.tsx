'use client';
import { Badge, Box, Menu, Text, UnstyledButton } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconCheck, IconPlus, IconSelector, IconWalk } from '@tabler/icons-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useApp, useApps, useCan } from '@/lib/client/app-context';
import { useHasLetterhead } from '@/lib/client/branding';
import type { App } from '@/lib/model/app';
import { Logo } from '../ui/logo';
import { onDemand } from '../ui/on-demand';
import { confirmLeave } from '../ui/unsaved-guard';
import { useCreateDemo } from '../welcome/use-create-demo';
import { pageAt } from './pages';
import classes from './shell.module.css';

const NewAppDialog = onDemand(() => import('./new-app').then((module) => module.NewAppDialog));

function standing(app: App): string | null {
  if (app.archived) return 'Archived';
  return app.environment === 'sandbox' ? 'Sandbox' : null;
}

export function AppSwitcher(): ReactNode {
  const current = useApp();
  const apps = useApps().toSorted((a, b) => +a.archived - +b.archived || a.name.localeCompare(b.name));
  const canCreate = useCan('server:manage');
  const path = pageAt(usePathname())?.path ?? '/overview';
  const [creating, dialog] = useDisclosure();
  const hasLetterhead = useHasLetterhead();
  const createDemo = useCreateDemo();
  return (
    <>
      <Menu position="bottom-start" width={260}>
        <Menu.Target>
          <UnstyledButton className={classes.item} h={38} px={5} aria-label={`Switch app: ${current.name}`}>
            {!hasLetterhead && <Logo height={22} isNamed />}
            <Box flex={1} miw={0} ml={hasLetterhead ? 3 : -3} component="span">
              <Text size="sm" fw={600} lh={1.25} c="var(--mantine-color-text)" display="block" truncate span>
                {current.name}
              </Text>
              <Text fz={11} lh={1.2} display="block" span>
                {standing(current)}
              </Text>
            </Box>
            <IconSelector size={15} />
          </UnstyledButton>
        </Menu.Target>
        <Menu.Dropdown mah="70dvh" style={{ overflowY: 'auto' }}>
          {apps.map((app) => (
            <Menu.Item
              key={app.id}
              component={Link}
              href={`${path}?app=${app.id}`}
              prefetch={false}
              leftSection={<IconCheck size={15} opacity={app.id === current.id ? 1 : 0} />}
              rightSection={standing(app) && <Badge color="gray">{standing(app)}</Badge>}
            >
              {app.name}
            </Menu.Item>
          ))}
          {canCreate && (
            <>
              <Menu.Divider />
              <Menu.Item leftSection={<IconPlus size={15} />} onClick={() => confirmLeave(dialog.open)}>
                New app
              </Menu.Item>
              <Menu.Item
                leftSection={<IconWalk size={15} />}
                disabled={createDemo.isPending}
                onClick={() => confirmLeave(createDemo.mutate)}
              >
                Add the demo
              </Menu.Item>
            </>
          )}
        </Menu.Dropdown>
      </Menu>
      {creating && <NewAppDialog onClose={dialog.close} />}
    </>
  );
}
