'use client';
import { ModalsProvider } from '@mantine/modals';
import { useQuery } from '@tanstack/react-query';
import { usePathname, useSearchParams } from 'next/navigation';
import { Fragment, type ReactNode, useMemo } from 'react';
import { SignedInContext } from '@/lib/client/app-context';
import { useTrouble } from '@/lib/client/connection';
import { fetchAllPages } from '@/lib/client/queries';
import { useSessionQuery } from '@/lib/client/session';
import { KeepDeviceAlerts } from '../alerts/device-alerts/keep-device-alerts';
import { IncidentsProvider } from '../incidents/incidents-provider';
import { onDemand } from '../ui/on-demand';
import { Redirect } from './redirect';
import { Shell } from './shell';
import { Splash } from './splash';
import { useCurrentApp } from './use-current-app';

const FirstApp = onDemand(() => import('./first-app').then((module) => module.FirstApp));
const MissingApp = onDemand(() => import('./first-app').then((module) => module.MissingApp));
const ExpiredDialog = onDemand(() => import('../auth/expired-dialog').then((module) => module.ExpiredDialog));

/** Shows its pages only once it knows who is signed in and which app they are looking at. */
export function Dashboard({ children }: { children: ReactNode }): ReactNode {
  const here = `${usePathname()}?${useSearchParams()}`;
  const sessionQuery = useSessionQuery();
  const session = sessionQuery.data;
  const user = session?.user;
  const appsQuery = useQuery({
    queryKey: ['/apps'],
    queryFn: () => fetchAllPages('GET /apps', {}),
    enabled: Boolean(user),
  });
  const apps = appsQuery.data;
  const app = useCurrentApp(apps);
  const expired = useTrouble('signedOut');
  const signedIn = useMemo(
    () => (session && user && app && apps ? { session: { ...session, user }, app, apps } : null),
    [session, user, app, apps],
  );

  if (!session) return <Splash query={sessionQuery} />;
  if (!user) return <Redirect to={`/sign-in?${new URLSearchParams({ next: here })}`} />;
  if (!apps) return <Splash query={appsQuery} />;
  return (
    <SignedInContext value={signedIn}>
      {signedIn && (
        <ModalsProvider>
          <IncidentsProvider>
            <Shell>
              <Fragment key={signedIn.app.id}>{children}</Fragment>
            </Shell>
          </IncidentsProvider>
          <KeepDeviceAlerts />
        </ModalsProvider>
      )}
      {!signedIn && (apps.length === 0 ? <FirstApp user={user} /> : <MissingApp />)}
      {expired && <ExpiredDialog email={user.email} />}
    </SignedInContext>
  );
}
