'use client';
import { Menu, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApps, useSession } from '@/lib/client/app-context';
import { useApiMutation } from '@/lib/client/queries';
import type { Invitation, Link, Person } from '@/lib/model/people';
import { STANDING_NAMES } from '@/lib/model/permissions';
import { confirmAction } from '../ui/confirm';
import { Expiry } from '../ui/expiry';
import { MoreMenu } from '../ui/more-menu';
import { notifyDone, notifyError } from '../ui/notify';
import { NameCell } from '../ui/plain-table';
import { describeMail } from './link-dialog';

function AccessCells({ role, appIds }: Pick<Person, 'role' | 'appIds'>): ReactNode {
  const chosen = useApps().filter(({ id }) => appIds?.includes(id));
  const names = appIds ? chosen.map(({ name }) => name).join(', ') || 'None' : 'All apps';
  return (
    <>
      <Table.Td>{STANDING_NAMES[role]}</Table.Td>
      <Table.Td>
        <Text size="sm" lineClamp={2} title={names}>
          {names}
        </Text>
      </Table.Td>
    </>
  );
}

export function PersonRow({
  person,
  onEdit,
  onLink,
}: {
  person: Person;
  onEdit: () => void;
  onLink: (link: Link) => void;
}): ReactNode {
  const { id, name, email, twoFactorEnabled } = person;
  const { user, signIn } = useSession();
  const isYou = user.id === id;
  const methods = [
    person.hasSingleSignOn && signIn.ssoLabel && 'Single sign-on',
    person.hasPassword && signIn.passwords && (twoFactorEnabled ? 'Password and two-factor' : 'Password'),
  ].filter(Boolean);
  const request = { appId: null, params: { personId: id } };
  const reset = useApiMutation('POST /people/{personId}/reset-link', {
    onSuccess: onLink,
    onError: notifyError,
  });
  const update = useApiMutation('PATCH /people/{personId}');
  const remove = useApiMutation('DELETE /people/{personId}', {
    onSuccess: () => notifyDone(`Removed ${name}`),
  });
  const askToTurnOff = (): void =>
    confirmAction({
      title: `Turn off two-factor for ${name}?`,
      message:
        'For someone who has lost their phone and their backup codes. Their password alone will then sign them in.',
      confirmLabel: 'Turn off',
      onConfirm: () => update.mutateAsync({ ...request, body: { twoFactorEnabled: false } }),
    });
  const askToRemove = (): void =>
    confirmAction({
      title: `Remove ${name}?`,
      message:
        'They are signed out at once, and their invitations are withdrawn. What they made stays, and any key that they copied keeps working.',
      confirmLabel: 'Remove',
      color: 'red',
      onConfirm: () => remove.mutateAsync(request),
    });
  return (
    <Table.Tr>
      <NameCell name={isYou ? `${name} (you)` : name} detail={email} />
      <AccessCells {...person} />
      <Table.Td>
        {methods.map((method) => (
          <div key={String(method)}>{method}</div>
        ))}
        {methods.length === 0 && (
          <Text size="sm" c="dimmed">
            {signIn.passwords ? 'No password yet' : 'Single sign-on, not yet used'}
          </Text>
        )}
      </Table.Td>
      <Table.Td>
        <MoreMenu label={`Actions for ${name}`}>
          <Menu.Item onClick={onEdit}>Change role or apps</Menu.Item>
          {!isYou && (
            <>
              {signIn.passwords && (
                <Menu.Item onClick={() => reset.mutate(request)}>
                  {signIn.sendsMail ? 'Send' : 'Make'} a password reset link
                </Menu.Item>
              )}
              {twoFactorEnabled && <Menu.Item onClick={askToTurnOff}>Turn off two-factor</Menu.Item>}
              <Menu.Item color="red" onClick={askToRemove}>
                Remove
              </Menu.Item>
            </>
          )}
        </MoreMenu>
      </Table.Td>
    </Table.Tr>
  );
}

export function InvitationRow({
  invitation,
  onLink,
}: {
  invitation: Invitation;
  onLink: (link: Link) => void;
}): ReactNode {
  const { id, email, role, appIds, expiresAt, mail } = invitation;
  const { sendsMail } = useSession().signIn;
  const renew = useApiMutation('POST /invitations', { onSuccess: onLink, onError: notifyError });
  const withdraw = useApiMutation('DELETE /invitations/{id}', {
    onSuccess: () => notifyDone(`The link for ${email} no longer works`),
    onError: notifyError,
  });
  return (
    <Table.Tr>
      <NameCell
        name={email}
        detail={
          mail ? (
            <Text
              span
              inherit
              c={mail.status === 'failed' ? 'var(--mantine-color-error)' : undefined}
              title={describeMail(mail)}
            >
              {describeMail(mail)}
            </Text>
          ) : (
            'Has not joined yet'
          )
        }
      />
      <AccessCells {...invitation} />
      <Table.Td>
        <Expiry time={expiresAt} />
      </Table.Td>
      <Table.Td>
        <MoreMenu label={`Actions for ${email}`}>
          <Menu.Item onClick={() => renew.mutate({ appId: null, body: { email, role, appIds } })}>
            {sendsMail ? 'Send a new link' : 'Replace the link'}
          </Menu.Item>
          <Menu.Item color="red" onClick={() => withdraw.mutate({ appId: null, params: { id } })}>
            Withdraw
          </Menu.Item>
        </MoreMenu>
      </Table.Td>
    </Table.Tr>
  );
}
