import * as z from 'zod';
import { contextualPage } from '../../../engine/campaigns/page';
import { deviceIdSchema } from '../../../model/device';
import {
  type SyncReply,
  contextualPageSchema,
  deviceTokenSchema,
  engineLevelSchema,
  inAppEventSchema,
  reportSchema,
  syncReplySchema,
  syncSchemaOf,
} from '../../../model/sdk';
import { randomToken } from '../../access/secrets';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { clientAddress } from '../../platform/http/client-address';
import { routeNeeding } from '../../platform/http/route';
import { notFound, parseOrRefuse } from '../../platform/problem';
import type { Settings } from '../../platform/settings';
import type { ProfileEdited } from '../devices/patch-device';
import type { Ingest } from '../ingest/ingest';
import { askerOf, downloadFor } from './downloads';
import type { DeviceListeners } from './listeners';
import type { Rollouts } from './rollout';
import { storeInAppEvents } from './store-reports';
import { syncDevice, uploadSchema } from './sync';
import { asDevice, claimOf, register, setToken, setTrackerToken } from './tokens';

interface Needs {
  settings: Pick<Settings, 'trustProxy'>;
  db: Database;
  bus: Bus;

  ingest: Ingest;
  listeners: DeviceListeners;
  rollouts: Rollouts;
  profileEdited: ProfileEdited;
}

const route = routeNeeding<Needs>();

const namedDevice = z.object({ deviceId: deviceIdSchema });

/** These take a device token in place of a key, and check it themselves. */
const byToken = { permission: 'anyone', cors: true } as const;

const registration = route(
  'POST /sdk/register',
  {
    summary: 'Register a new device under a token that it made up',
    permission: 'ingest',
    cors: true,
    body: z.object({ token: deviceTokenSchema }),
    reply: namedDevice,
  },
  async ({ appId, body, http }, { ingest, settings }) => ({
    deviceId: await register(ingest, appId, body.token, {
      address: clientAddress(http.env.incoming, settings),
    }),
  }),
);

const sync = route(
  'POST /sdk/{deviceId}/sync',
  {
    ...byToken,
    summary: 'With a device token: upload the device’s queue, and get its actions and state',
    body: uploadSchema,
    documentedBody: syncSchemaOf(reportSchema),
    reply: syncReplySchema,
  },
  async (call, needs) => JSON.parse(await syncDevice(needs, claimOf(call), call.body)) as SyncReply,
);

const rules = route(
  'GET /sdk/{deviceId}/rules',
  {
    ...byToken,
    summary: 'With a device token: download the rules near the device',
    query: z.object({ engine: engineLevelSchema }),
    reply: 'application/json',
  },
  async (call, needs) => {
    const { http, query } = call;
    const [ruleSet, asker] = await asDevice(
      needs,
      claimOf(call),
      (turn, record) => [turn.ruleSet, askerOf(record)] as const,
    );
    const { etag, text } = await downloadFor(needs.db, ruleSet, asker, query.engine);
    const headers = { etag, 'cache-control': 'no-store' };
    // A proxy that compresses the reply marks its tag as weak.
    if (http.req.header('if-none-match')?.includes(headers.etag))
      return new Response(null, { status: 304, headers });
    return new Response(text(), { headers: { ...headers, 'content-type': 'application/json' } });
  },
);

const page = route(
  'GET /sdk/{deviceId}/page',
  { ...byToken, summary: 'With a device token: get the link for where it is', reply: contextualPageSchema },
  (call, needs) =>
    asDevice(needs, claimOf(call), ({ run, now }, record) => ({
      page: contextualPage(run.rules, record, now),
    })),
);

const stream = route(
  'GET /sdk/{deviceId}/stream',
  { ...byToken, summary: 'With a device token: hear when to sync', reply: 'text/event-stream' },
  (call, { listeners }) => listeners.listen(call),
);

const issueToken = route(
  'POST /devices/{deviceId}/token',
  {
    summary: 'Give a device a new token in place of any it had, creating the device if it is new',
    permission: 'devices:write',
    reply: namedDevice.extend({ token: deviceTokenSchema }),
    status: 201,
  },
  async ({ appId, params }, { bus, ingest }) => {
    const [{ deviceId }, token] = [parseOrRefuse(namedDevice, params), `ha_dt_${randomToken()}`];
    await setToken({ ingest, bus }, appId, deviceId, token);
    return { deviceId, token };
  },
);

const issueTrackerToken = route(
  'POST /devices/{deviceId}/tracker-token',
  {
    summary:
      'Give a device a second token, for a tracker app’s address alone, in place of any such that it had',
    permission: 'devices:write',
    reply: namedDevice.extend({ token: z.string() }),
    status: 201,
  },
  async ({ appId, params }, { db }) => {
    const [{ deviceId }, token] = [parseOrRefuse(namedDevice, params), `ha_tt_${randomToken()}`];
    if (!(await setTrackerToken(db, appId, deviceId, token)))
      throw notFound('device with a token of its own');
    return { deviceId, token };
  },
);

const revokeToken = route(
  'DELETE /devices/{deviceId}/token',
  {
    summary: 'Take away a device’s tokens, so that the public key speaks for it',
    permission: 'devices:write',
  },
  async ({ appId, params }, { db, bus, ingest }) => {
    const { deviceId } = parseOrRefuse(namedDevice, params);
    await setTrackerToken(db, appId, deviceId, null);
    if (!(await setToken({ ingest, bus }, appId, deviceId, null))) throw notFound('device');
    // The phone that held the token must not go on being pushed the device's messages.
    await db.$client.query('delete from push_addresses where app_id = $1 and device_id = $2', [
      appId,
      deviceId,
    ]);
  },
);

const inAppEvents = route(
  'POST /in-app-events',
  {
    summary: 'Record what people did in the app, for attribution and goals',
    permission: 'devices:write',
    body: z.object({ events: z.array(inAppEventSchema.extend(namedDevice.shape)).max(1_000) }),
  },
  async ({ appId, body: { events } }, { db, ingest }) => {
    // Each device is created, so that it can be found, exported and erased.
    const ids = events.map(({ deviceId }) => deviceId);
    await ingest.lane(appId).submit(ids, (turn) => {
      for (const id of ids) turn.device(id).profileChanged ||= !turn.device(id).isStored;
    });
    await storeInAppEvents(db, appId, events);
  },
);

export const phoneRoutes = [
  registration,
  sync,
  rules,
  page,
  stream,
  issueToken,
  issueTrackerToken,
  revokeToken,
  inAppEvents,
];
