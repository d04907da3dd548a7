'use client';
import { Button, Divider } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSessionQuery } from '@/lib/client/session';
import { SSO_START_PATH } from '@/lib/model/sso';

interface Props {
  next?: string;
  /** Has the provider ask who they are, rather than use the account that it remembers. */
  asksAgain?: boolean;
  /** Left out, this page leaves for the provider. */
  onOpen?: (url: string) => void;
  /** A way in with a password follows. */
  withDivider: boolean;
}

/** Nothing, where there is no single sign-on. */
export function SsoButton({ next = '', asksAgain, onOpen, withDivider }: Props): ReactNode {
  const session = useSessionQuery().data;
  if (!session?.signIn.ssoLabel) return null;
  // The provider returns to the public address, so the sign-in must begin there too for its cookie to be found.
  const url = `${session.publicUrl}${SSO_START_PATH}?${new URLSearchParams({ next, ...(asksAgain && { again: '1' }) })}`;
  return (
    <>
      <Button
        fullWidth
        variant={withDivider ? 'default' : 'filled'}
        onClick={() => (onOpen ? onOpen(url) : location.assign(url))}
      >
        Sign in with {session.signIn.ssoLabel}
      </Button>
      {withDivider && <Divider label="or" my="md" />}
    </>
  );
}
