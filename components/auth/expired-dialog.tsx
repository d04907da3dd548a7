'use client';
import { Anchor, Modal, Text } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { setTrouble } from '@/lib/client/connection';
import { SignInForm } from './sign-in-form';

export function ExpiredDialog({ email }: { email: string }): ReactNode {
  const queries = useQueryClient();
  function resume(): void {
    setTrouble('signedOut', false);
    void queries.invalidateQueries();
  }
  return (
    <Modal opened onClose={() => {}} withCloseButton={false} title="Sign in again" size={380} zIndex={350}>
      <Text size="sm" c="dimmed" mb="md">
        Your sign-in has expired. Everything on this page is kept.
      </Text>
      <SignInForm knownEmail={email} onSignedIn={resume} />
      <Anchor href="/sign-in" target="_self" size="sm" display="block" ta="center" mt="md">
        Use another account
      </Anchor>
    </Modal>
  );
}
