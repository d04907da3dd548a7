'use client';
import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSession } from '@/lib/client/app-context';
import { useApiMutation, useApiQuery } from '@/lib/client/queries';
import { notifyError } from '../ui/notify';

export function WeeklySwitch(): ReactNode {
  const { user } = useSession();
  const weekly = useApiQuery('GET /weekly-report').data;
  const set = useApiMutation('PUT /weekly-report', { onError: notifyError });
  if (!weekly) return null;
  return (
    <Switch
      label="E-mail me weekly"
      description={
        weekly.canSend
          ? `On Monday morning, the week before, to ${user.email}`
          : 'This server cannot send e-mail until an admin sets it up (SMTP_URL).'
      }
      checked={set.isPending ? set.variables.body.isOn : weekly.isOn}
      disabled={!weekly.canSend && !weekly.isOn}
      onChange={({ currentTarget }) => set.mutate({ body: { isOn: currentTarget.checked } })}
    />
  );
}
