import { useQueryState } from 'nuqs';
import { useEffect } from 'react';
import type { App } from '@/lib/model/app';

const LAST_APP = 'hereabouts-last-app';

function lastUsed(apps: App[]): App | undefined {
  const id = localStorage.getItem(LAST_APP);
  return apps.find((app) => app.id === id) ?? apps.find((app) => !app.archived) ?? apps[0];
}

/** The app named in the address. With none named, the one used last, which is then written there. */
export function useCurrentApp(apps: App[] | undefined): App | undefined {
  const [named, setNamed] = useQueryState('app');
  const app = apps && (named ? apps.find(({ id }) => id === named) : lastUsed(apps));
  const id = app?.id;
  useEffect(() => {
    if (!id) return;
    localStorage.setItem(LAST_APP, id);
    if (!named) void setNamed(id);
  }, [id, named, setNamed]);
  return app;
}
