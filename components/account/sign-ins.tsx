'use client';
import { Badge, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatTime } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Account } from '@/lib/model/people';
import { notifyDone, notifyError } from '../ui/notify';

// Browsers also name those that they descend from, so the first match wins.
const BROWSERS = { Edge: /Edg/, Firefox: /Firefox|FxiOS/, Chrome: /Chrome|CriOS/, Safari: /Safari/ };
const SYSTEMS = {
  iOS: /iPhone|iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  Linux: /Linux/,
};

function describeBrowser(userAgent: string | null): string {
  const named = [BROWSERS, SYSTEMS].flatMap(
    (patterns) => Object.entries(patterns).find(([, pattern]) => pattern.test(userAgent ?? ''))?.[0] ?? [],
  );
  return named.join(' on ') || 'Unknown browser';
}

export function SignIns({ signIns }: Pick<Account, 'signIns'>): ReactNode {
  const signOut = useApiMutation('DELETE /account/sign-ins', {
    onSuccess: () => notifyDone('Signed out everywhere else'),
    onError: notifyError,
  });
  return (
    <>
      {signIns.map(({ createdAt, address, userAgent, isCurrent }) => (
        <div key={createdAt}>
          <Group gap="xs">
            <Text size="sm" fw={500}>
              {describeBrowser(userAgent)}
            </Text>
            {isCurrent && <Badge color="green">This one</Badge>}
          </Group>
          <Text size="xs" c="dimmed">
            Since {formatTime(createdAt)}
            {address && `, from ${address}`}
          </Text>
        </div>
      ))}
      {signIns.length > 1 && (
        <Button
          variant="default"
          mr="auto"
          loading={signOut.isPending}
          onClick={() => signOut.mutate({ appId: null })}
        >
          Sign out everywhere else
        </Button>
      )}
    </>
  );
}
