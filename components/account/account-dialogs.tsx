'use client';
import { Code, Group, Stack, Text } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import * as z from 'zod';
import { useSession } from '@/lib/client/app-context';
import { useApi } from '@/lib/client/queries';
import {
  type TwoFactorSetup,
  beginTwoFactor,
  changePassword,
  sendCode,
  turnOffTwoFactor,
} from '@/lib/client/session';
import { nameSchema } from '@/lib/model/common';
import { passwordSchema } from '@/lib/model/session';
import { NewPasswordField } from '../auth/new-password-field';
import { CopyField } from '../ui/copy-field';
import { DownloadLink } from '../ui/download-link';
import { PasswordField, TextField } from '../ui/fields';
import { FormDialog } from '../ui/form-dialog';
import { QrCode } from '../ui/qr-code';

interface Props {
  onDone: (news: string) => Promise<void>;
  onClose: () => void;
}

const currentPassword = z.string().min(1, 'Enter your password');
const askPassword = { schema: z.object({ currentPassword }), defaultValues: { currentPassword: '' } };
const CURRENT_PASSWORD = (
  <PasswordField
    name="currentPassword"
    label="Current password"
    autoComplete="current-password"
    data-autofocus
  />
);

export function NameDialog({ onDone, onClose }: Props): ReactNode {
  const [session, queries, call] = [useSession(), useQueryClient(), useApi()];
  async function rename(body: { name: string }): Promise<void> {
    await call('PATCH /account', { appId: null, body });
    queries.setQueryData(['session'], { ...session, user: { ...session.user, ...body } });
    await onDone(`Saved ${body.name}`);
  }
  return (
    <FormDialog
      title="Change your name"
      schema={z.object({ name: nameSchema })}
      defaultValues={{ name: session.user.name }}
      submitLabel="Save"
      onSubmit={rename}
      onClose={onClose}
    >
      <TextField name="name" label="Name" autoComplete="name" data-autofocus />
    </FormDialog>
  );
}

export function PasswordDialog({ onDone, onClose }: Props): ReactNode {
  return (
    <FormDialog
      title="Change your password"
      schema={z.object({ currentPassword, newPassword: passwordSchema })}
      defaultValues={{ currentPassword: '', newPassword: '' }}
      submitLabel="Change password"
      onSubmit={(passwords) => changePassword(passwords).then(() => onDone('Your password is changed'))}
      onClose={onClose}
    >
      {CURRENT_PASSWORD}
      <NewPasswordField name="newPassword" label="New password" />
    </FormDialog>
  );
}

export function TurnOnDialog({ onDone, onClose }: Props): ReactNode {
  const [setup, setSetup] = useState<TwoFactorSetup | null>(null);
  const shared = { title: 'Turn on two-factor sign-in', onClose };
  if (!setup) {
    return (
      <FormDialog
        key="password"
        {...shared}
        {...askPassword}
        submitLabel="Continue"
        onSubmit={(typed) => beginTwoFactor(typed.currentPassword).then(setSetup)}
      >
        {CURRENT_PASSWORD}
      </FormDialog>
    );
  }
  const file = `data:text/plain,${encodeURIComponent(setup.backupCodes.join('\n'))}`;
  return (
    <FormDialog
      key="code"
      {...shared}
      schema={z.object({ code: z.string().regex(/^\s*\d{3}\s?\d{3}\s*$/, 'Enter the six digits') })}
      defaultValues={{ code: '' }}
      submitLabel="Turn on"
      onSubmit={({ code }) => sendCode(code).then(() => onDone('Two-factor sign-in is on'))}
    >
      <Group align="flex-start">
        <QrCode text={setup.totpURI} label="QR code for your authenticator app" />
        <Stack gap="xs" flex="1 1 180px">
          <Text size="sm">1. Scan this with an authenticator app.</Text>
          <CopyField
            label="Or type this key"
            value={new URL(setup.totpURI).searchParams.get('secret') ?? ''}
          />
        </Stack>
      </Group>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm">2. Keep these backup codes. Each signs you in once without your phone.</Text>
        <DownloadLink href={file} {...{ download: 'hereabouts-backup-codes.txt' }} size="xs" flex="none">
          Save
        </DownloadLink>
      </Group>
      <Code block style={{ whiteSpace: 'pre-wrap', columns: '7rem' }}>
        {setup.backupCodes.join('\n')}
      </Code>
      <TextField
        name="code"
        label="3. Enter the code that the app shows"
        autoComplete="one-time-code"
        inputMode="numeric"
      />
    </FormDialog>
  );
}

export function TurnOffDialog({ onDone, onClose }: Props): ReactNode {
  return (
    <FormDialog
      title="Turn off two-factor sign-in"
      {...askPassword}
      submitLabel="Turn off"
      color="red"
      onSubmit={(typed) =>
        turnOffTwoFactor(typed.currentPassword).then(() => onDone('Two-factor sign-in is off'))
      }
      onClose={onClose}
    >
      {CURRENT_PASSWORD}
    </FormDialog>
  );
}
