import { api } from '@/lib/client/api';
import { subscribe } from '../../demo-phone/worker/subscription';

/** A registration holds one subscription, bound to one app's key. No page is in these scopes. */
const scopeOf = (appId: string): string => `/staff-alerts/${appId}/`;

/** The person's wish outlasts a sign-in, and is not taken for that of the next person at this browser. */
const wishOf = (userId: string, appId: string): string => `device-alerts ${userId} ${appId}`;

export const isWanted = (userId: string, appId: string): boolean =>
  localStorage.getItem(wishOf(userId, appId)) !== null;

export const hasPush = (): boolean =>
  'serviceWorker' in navigator && 'PushManager' in window && 'Notification' in window;

async function activeRegistration(appId: string): Promise<ServiceWorkerRegistration> {
  const registration = await navigator.serviceWorker.register('/staff-worker.js', { scope: scopeOf(appId) });
  const starting = registration.installing ?? registration.waiting;
  if (registration.active || !starting) return registration;
  return new Promise((resolve, reject) =>
    starting.addEventListener('statechange', () => {
      if (registration.active) resolve(registration);
      else if (starting.state === 'redundant') reject(new Error('The browser could not start its worker.'));
    }),
  );
}

let changing: Promise<unknown> = Promise.resolve();

/** One at a time, or the renewal that a page makes as it starts could land after the person had turned alerts off. */
function inTurn(change: () => Promise<void>): Promise<void> {
  const done = changing.then(change);
  changing = done.catch(() => undefined);
  return done;
}

/** Notifications must have been allowed. */
export function turnOn(userId: string, appId: string): Promise<void> {
  return inTurn(async () => {
    const { vapidPublicKey } = await api('GET /alerts/push', { appId });
    const { pushManager } = await activeRegistration(appId);
    await api('PUT /alerts/push', { appId, body: await subscribe(pushManager, vapidPublicKey) });
    localStorage.setItem(wishOf(userId, appId), 'on');
  });
}

export function turnOff(userId: string, appId: string): Promise<void> {
  return inTurn(async () => {
    await api('DELETE /alerts/push', { appId });
    localStorage.removeItem(wishOf(userId, appId));
    const registration = await navigator.serviceWorker.getRegistration(scopeOf(appId));
    await registration?.unregister();
  });
}
