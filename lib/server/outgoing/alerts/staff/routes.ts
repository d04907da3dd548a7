import { pushTestSchema, webAddressSchema } from '../../../../model/push';
import { staffPushSchema } from '../../../../model/staff-notices';
import type { Auth } from '../../../access/auth/auth';
import { currentSession } from '../../../access/auth/current-session';
import type { Brand } from '../../../catalog/branding/brand';
import type { Database } from '../../../platform/db/database';
import { type Call, routeNeeding } from '../../../platform/http/route';
import type { Outbound } from '../../../platform/outbound';
import { sendNow } from '../../outbox/send-now';
import { refuseUnreachable } from '../../push/addresses';
import type { PushCredentials } from '../../push/credentials';
import type { PushSender } from '../../push/sender';
import { type Browser, findBrowsers, removeBrowser, storeBrowser } from './browsers';
import { STAFF_PUSH, staffCourier, staffPush } from './courier';

interface Needs {
  db: Database;
  stopping: AbortSignal;
  auth: Auth;
  brand: Brand;
  outbound: Outbound;
  pushCredentials: PushCredentials;
  pushSender: PushSender;
}

const route = routeNeeding<Needs>();

const permission = 'signed_in';

async function ownBrowser({ appId, http }: Call, { db, auth }: Needs): Promise<Browser | undefined> {
  return (await findBrowsers(db, appId, { sessionId: (await currentSession(auth, http)).id }))[0];
}

export const staffPushRoutes = [
  route(
    'GET /alerts/push',
    { summary: 'Find whether your browser is pushed incidents', permission, reply: staffPushSchema },
    async (call, needs) => ({
      vapidPublicKey: (await needs.pushCredentials.of(call.appId)).vapid.publicKey,
      isOn: Boolean(await ownBrowser(call, needs)),
    }),
  ),
  route(
    'PUT /alerts/push',
    {
      summary: 'Have incidents pushed to your browser, until it signs out',
      permission,
      body: webAddressSchema,
    },
    async ({ appId, http, body }, { db, auth, outbound }) => {
      refuseUnreachable(outbound, body);
      await storeBrowser(db, appId, (await currentSession(auth, http)).id, body);
    },
  ),
  route(
    'DELETE /alerts/push',
    { summary: 'Stop pushing incidents to your browser', permission },
    async (call, needs) => {
      const browser = await ownBrowser(call, needs);
      if (browser) await removeBrowser(needs.db, browser);
    },
  ),
  route(
    'POST /alerts/push/test',
    {
      summary: 'Push a test to your browser, and wait for its push service',
      permission,
      reply: pushTestSchema,
    },
    async (call, needs) => {
      const { appId } = call;
      const browser = await ownBrowser(call, needs);
      if (!browser) return { works: false, message: 'Alerts are not turned on for this device.' };
      const notice = {
        tag: 'test',
        title: `A test from ${needs.brand.name}`,
        text: 'Alerts reach this device.',
        path: `/alerts?app=${appId}`,
        time: Date.now(),
        isUrgent: false,
      };
      const courier = staffCourier(needs, { appId, url: STAFF_PUSH + browser.id });
      const message = staffPush(browser.id, notice, false);
      const { result } = await sendNow(needs.db, needs.stopping, appId, message, courier);
      return result.next === 'done'
        ? { works: true, message: 'The browser’s push service took it. It should show in a moment.' }
        : { works: false, message: result.detail.replace(/\.?$/, '.') };
    },
  ),
];
