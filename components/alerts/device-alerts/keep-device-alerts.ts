import { useEffect } from 'react';
import { useApps, useSession } from '@/lib/client/app-context';
import { useInvalidate } from '@/lib/client/queries';
import { hasPush, isWanted, turnOn } from './subscription';

/** Gives the browser's address again at each start, since it or the sign-in may have changed. */
export function KeepDeviceAlerts(): null {
  const userId = useSession().user.id;
  const appIds = useApps()
    .map(({ id }) => id)
    .join();
  const invalidate = useInvalidate();
  useEffect(() => {
    if (!hasPush() || Notification.permission !== 'granted') return;
    const wanted = appIds.split(',').filter((appId) => isWanted(userId, appId));
    // After a failure, the button on the Alerts page shows what the server has.
    if (wanted.length > 0)
      void Promise.allSettled(wanted.map((appId) => turnOn(userId, appId))).then(() => invalidate('/alerts'));
  }, [userId, appIds, invalidate]);
  return null;
}
