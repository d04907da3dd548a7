'use client';
import { Anchor, Modal, Text } from '@mantine/core';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api } from '@/lib/client/api';
import { setTrouble } from '@/lib/client/connection';
import { useSessionQuery } from '@/lib/client/session';
import { SignInForm } from './sign-in-form';
import { SsoButton } from './sso-button';

export function ExpiredDialog({ email }: { email: string }): ReactNode {
  const queries = useQueryClient();
  function resume(): void {
    setTrouble('signedOut', false);
    void queries.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'signed-in-again' });
  }
  const passwords = useSessionQuery().data?.signIn.passwords ?? true;
  // Single sign-on leaves the page, so it gets a tab of its own while this one waits.
  const [isWaiting, setWaiting] = useState(false);
  function openTab(url: string): void {
    window.open(url);
    setWaiting(true);
  }
  useQuery({
    queryKey: ['signed-in-again'],
    async queryFn() {
      if ((await api('GET /session', {})).user?.email !== email) return false;
      setWaiting(false);
      resume();
      return true;
    },
    enabled: isWaiting,
    refetchInterval: 1_500,
    refetchIntervalInBackground: true,
  });
  return (
    <Modal opened onClose={() => {}} withCloseButton={false} title="Sign in again" size={380} zIndex={350}>
      <Text size="sm" c="dimmed" mb="md">
        Your sign-in has expired. Everything on this page is kept.
      </Text>
      <SsoButton next="/sign-in?renewed" onOpen={openTab} withDivider={passwords} />
      {passwords && <SignInForm knownEmail={email} onSignedIn={resume} />}
      <Anchor href="/sign-in" target="_self" size="sm" display="block" ta="center" mt="md">
        Use another account
      </Anchor>
    </Modal>
  );
}
