import type { StaffNotice } from '../../../../model/staff-notices';
import { HOUR_MS, SECOND_MS } from '../../../../model/time';
import type { Db } from '../../../platform/db/database';
import type { Channel, Courier } from '../../outbox/courier';
import type { Outgoing } from '../../outbox/enqueue';
import { NOTHING_TO_DO, toSent } from '../../push/courier';
import type { PushSender } from '../../push/sender';
import { digestOf } from '../../push/services/lifetime';
import { findBrowsers, removeBrowser } from './browsers';

/** With a browser's id, its channel. One push service's trouble then holds up no one else's alerts. */
export const STAFF_PUSH = 'staff:';

/** A phone that was off all night should not wake to yesterday's crowds. */
const LIFE_MS = HOUR_MS;

interface Queued {
  notice: StaffNotice;
  isAboutDevices: boolean;
  expiresAt: number;
}

/** Pass it to `enqueue`. */
export function staffPush(browserId: string, notice: StaffNotice, isAboutDevices: boolean): Outgoing {
  const payload: Queued = { notice, isAboutDevices, expiresAt: Date.now() + LIFE_MS };
  return { to: STAFF_PUSH + browserId, type: 'staff.push', payload };
}

export function staffCourier(
  { db, pushSender }: { db: Db; pushSender: PushSender },
  { appId, url }: Pick<Channel, 'appId' | 'url'>,
): Courier {
  return {
    callsAtOnce: 1,
    batchSize: 1,
    keepsLog: false,
    async send([{ payload }], signal) {
      const { notice, isAboutDevices, expiresAt } = payload as Queued;
      // The person may have lost the app, or their role, while it waited.
      const [browser] = await findBrowsers(db, appId, { id: url?.slice(STAFF_PUSH.length) });
      const ttlSeconds = Math.floor((expiresAt - Date.now()) / SECOND_MS);
      if (!browser || ttlSeconds < 1 || (isAboutDevices && !browser.mayFollowDevices)) return [NOTHING_TO_DO];
      const push = { payload: JSON.stringify(notice), ttlSeconds, topic: digestOf(notice.tag) };
      const result = await pushSender.sendToBrowser(appId, browser.address, push, signal);
      if (result.type === 'gone') await removeBrowser(db, browser);
      return [toSent(result)];
    },
  };
}
