// The service worker that shows staff their alerts. scripts/make-public.js bundles it into public/staff-worker.js.

import type { StaffNotice } from '@/lib/model/staff-notices';
import type { WorkerScope } from '../../demo-phone/worker/scope';

declare const self: WorkerScope;

function show({ tag, title, text, path, time, isUrgent }: StaffNotice): Promise<void> {
  // Browsers pass over those that they do not know.
  const options = {
    body: text,
    icon: '/icons/phone-192.png',
    badge: '/icons/phone-badge.png',
    tag,
    renotify: true,
    requireInteraction: isUrgent,
    timestamp: time,
    data: path,
  };
  return self.registration.showNotification(title, options);
}

self.addEventListener('install', (event) => event.waitUntil(self.skipWaiting()));

self.addEventListener('push', (event) => {
  if (event.data) event.waitUntil(show(event.data.json() as StaffNotice));
});

// A window of its own, since one that is open may be a wall or hold unsaved work.
self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(self.clients.openWindow(String(event.notification.data)));
});
