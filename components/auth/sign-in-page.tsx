'use client';
import { Text } from '@mantine/core';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useBranding } from '@/lib/client/branding';
import { useSessionQuery } from '@/lib/client/session';
import { Redirect } from '../shell/redirect';
import { Splash } from '../shell/splash';
import { AuthCard } from './auth-card';
import { SignInForm } from './sign-in-form';

/** Where to go afterwards. Only a page of this dashboard will do, whatever the link said. */
function destination(next: string | null): string {
  return next && /^\/[\w-]+(\/[\w-]+)*(\?|$)/.test(next) ? next : '/overview';
}

export function SignInPage(): ReactNode {
  const productName = useBranding().name;
  const session = useSessionQuery();
  const next = useSearchParams().get('next');
  if (!session.data) return <Splash query={session} />;
  if (session.data.user) return <Redirect to={destination(next)} />;
  if (session.data.needsSetup) {
    return (
      <AuthCard
        title="Finish setting up"
        description="There is no account yet. Open the one-time link that the server printed when it started."
      />
    );
  }
  return (
    <AuthCard title={`Sign in to ${productName}`}>
      <SignInForm onSignedIn={() => location.replace(destination(next))} />
      <Text size="xs" c="dimmed" ta="center" mt="md">
        Forgot your password? An admin can reset it.
      </Text>
    </AuthCard>
  );
}
