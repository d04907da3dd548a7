'use client';
import { Badge, Button, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useSession } from '@/lib/client/app-context';
import { useApiQuery, useInvalidate } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import { STANDING_NAMES } from '@/lib/model/permissions';
import { QueryStates } from '../ui/list-states';
import { notifyDone } from '../ui/notify';
import { Page } from '../ui/page';
import { SettingGroup } from '../ui/setting-group';
import { SignIns } from './sign-ins';
import { UnitsGroup } from './units-group';

export function AccountPage(): ReactNode {
  const account = useApiQuery('GET /account', { appId: null });
  const { ssoLabel, passwords } = useSession().signIn;
  const invalidate = useInvalidate();
  const dialogs = useModule('account-dialogs', () => import('./account-dialogs'));
  const [opened, open] = useState<keyof NonNullable<typeof dialogs> | null>(null);
  const Dialog = opened && dialogs?.[opened];
  async function onDone(news: string): Promise<void> {
    await invalidate('/account');
    notifyDone(news);
    open(null);
  }
  const opener = (label: string, dialog: typeof opened): ReactNode => (
    <Button variant="default" ml="auto" onClick={() => open(dialog)}>
      {label}
    </Button>
  );
  return (
    <Page title="Account" width={820}>
      <QueryStates query={account}>
        {({ name, email, role, appIds, twoFactorEnabled, hasPassword, hasSingleSignOn, signIns }) => (
          <>
            <SettingGroup title="You" description="Your name is what others see in the audit trail.">
              <Group style={{ overflowWrap: 'anywhere' }}>
                <div>
                  <Text size="sm" fw={500}>
                    {name}
                  </Text>
                  <Text size="xs" c="dimmed">
                    {email} · {STANDING_NAMES[role]} of {appIds ? 'chosen apps' : 'all apps'}
                  </Text>
                </div>
                {opener('Change name', 'NameDialog')}
              </Group>
            </SettingGroup>
            <UnitsGroup />
            {hasSingleSignOn && ssoLabel && (
              <SettingGroup
                title="Single sign-on"
                description="Your identity provider looks after its password and second step."
              >
                <Text size="sm">You sign in with {ssoLabel}.</Text>
              </SettingGroup>
            )}
            {hasPassword && passwords && (
              <>
                <SettingGroup title="Password" description="Changing it signs you out everywhere else.">
                  {opener('Change password', 'PasswordDialog')}
                </SettingGroup>
                <SettingGroup
                  title="Two-factor sign-in"
                  description="Asks for a code from your phone as well as your password."
                >
                  <Group>
                    <Badge color={twoFactorEnabled ? 'green' : 'gray'}>
                      {twoFactorEnabled ? 'On' : 'Off'}
                    </Badge>
                    {twoFactorEnabled
                      ? opener('Turn off', 'TurnOffDialog')
                      : opener('Turn on', 'TurnOnDialog')}
                  </Group>
                </SettingGroup>
              </>
            )}
            <SettingGroup title="Where you are signed in" description="A sign-in lasts seven days.">
              <SignIns signIns={signIns} />
            </SettingGroup>
          </>
        )}
      </QueryStates>
      {Dialog && <Dialog onDone={onDone} onClose={() => open(null)} />}
    </Page>
  );
}
