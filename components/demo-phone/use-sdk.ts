import { useForceUpdate } from '@mantine/hooks';
import { useEffect, useState } from 'react';
import type { Paired } from '@/lib/model/connect';
import { type Events, Hereabouts, type HereaboutsError } from '@/lib/sdk';

export type Pairing = Paired & { token: string };

export interface Running {
  sdk: Hereabouts;
  fix: Events['location'] | null;
  /** Cleared by the next position. */
  error: HereaboutsError | null;
}

/** Campaigns change their standing with the clock, too. */
const REFRESH_MS = 5_000;

/** The paired device's SDK. The component renders again whenever it has news. */
export function useSdk({ appId, deviceId: id, token }: Pairing): Running | null {
  const [running, setRunning] = useState<Running | null>(null);
  const refresh = useForceUpdate();
  useEffect(() => {
    const update = (news: Partial<Running>): void => setRunning((old) => old && { ...old, ...news });
    // The page itself is where a notification is shown.
    const created = Hereabouts.create({
      url: location.origin,
      appId,
      device: { id, token },
      notifier: () => true,
    });
    void created.then((sdk) => {
      setRunning({ sdk, fix: null, error: null });
      sdk.on('location', (fix) => update({ fix, error: null }));
      sdk.on('error', (error) => update({ error }));
      for (const name of ['status', 'notification', 'tap', 'rules', 'log'] as const) sdk.on(name, refresh);
    });
    const timer = setInterval(refresh, REFRESH_MS);
    return () => {
      clearInterval(timer);
      void created.then((sdk) => sdk.close());
    };
  }, [appId, id, token, refresh]);
  return running;
}
