import { createContext, useCallback, useContext } from 'react';
import type { App } from '../model/app';
import { type Permission, personMay } from '../model/permissions';
import type { Session, User } from '../model/session';

export interface SignedIn {
  session: Session & { user: User };
  app: App;
  apps: App[];
}

export const SignedInContext = createContext<SignedIn | null>(null);

function useSignedIn(): SignedIn {
  const signedIn = useContext(SignedInContext);
  if (!signedIn) throw new Error('This component must be inside the dashboard layout');
  return signedIn;
}

/** The app that the page is about. */
export function useApp(): App {
  return useSignedIn().app;
}

export function useApps(): App[] {
  return useSignedIn().apps;
}

export function useSession(): SignedIn['session'] {
  return useSignedIn().session;
}

export function useCan(permission: Permission): boolean {
  return personMay(useSession().user, permission);
}

type HrefQuery = Record<string, string | number | null | undefined>;

/** Makes links that stay in the current app: `href('/zones', { zone: id })`. */
export function useAppHref(): (path: string, query?: HrefQuery) => string {
  const { id } = useApp();
  return useCallback(
    (path, query) => {
      const entries = Object.entries({ app: id, ...query }).filter(([, value]) => value != null);
      return `${path}?${new URLSearchParams(entries as [string, string][])}`;
    },
    [id],
  );
}
