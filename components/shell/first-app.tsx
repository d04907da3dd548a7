'use client';
import { Button } from '@mantine/core';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useBranding } from '@/lib/client/branding';
import { signOut } from '@/lib/client/session';
import { personMay } from '@/lib/model/permissions';
import type { User } from '@/lib/model/session';
import { AuthCard } from '../auth/auth-card';
import { notifyError } from '../ui/notify';
import { DemoOffer } from '../welcome/demo-offer';
import { NewAppForm } from './new-app';
import { Redirect } from './redirect';

export function FirstApp({ user }: { user: User }): ReactNode {
  const productName = useBranding().name;
  const path = usePathname();
  if (!personMay(user, 'server:manage')) {
    return (
      <AuthCard title="No apps yet" description="Ask an admin to give you access to an app.">
        <Button variant="default" fullWidth onClick={() => signOut().catch(notifyError)}>
          Sign out
        </Button>
      </AuthCard>
    );
  }
  // The page at this address shows as soon as there is an app.
  if (path !== '/overview') return <Redirect to="/overview" />;
  return (
    <AuthCard
      title={`Welcome to ${productName}`}
      description="Look around first, or create an app to hold your zones, campaigns and devices."
      width={440}
    >
      <DemoOffer />
      <NewAppForm isOnlyChoice={false} />
    </AuthCard>
  );
}

export function MissingApp(): ReactNode {
  return (
    <AuthCard title="App not found" description="It has been deleted, or you do not have access to it.">
      <Button component="a" href="/overview" fullWidth>
        Go to your apps
      </Button>
    </AuthCard>
  );
}
