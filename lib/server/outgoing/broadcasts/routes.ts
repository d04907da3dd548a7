import { lt } from 'drizzle-orm';
import * as z from 'zod';
import type { CampaignRule } from '../../../engine/rule-items';
import { broadcastInputSchema, broadcastSchema } from '../../../model/broadcast';
import { unsavedCampaignSchema } from '../../../model/campaign';
import { idSchema, pageOf, pageQuerySchema } from '../../../model/common';
import { deviceIdSchema } from '../../../model/device';
import { UNSAVED_ID } from '../../../model/vocabulary';
import type { Editor } from '../../access/editor';
import { campaignStore } from '../../catalog/campaigns/store';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { readCursor, toPage } from '../../platform/paging';
import { broadcasts } from '../../schema/messages';
import type { Ingest } from '../../tracking/ingest/ingest';
import { whyNotInAudience } from '../../tracking/membership/explain-audience';
import { sendTestMessage } from './give';
import { withdrawBroadcast } from './send';
import { createBroadcast, findBroadcasts, getBroadcast, markCancelled } from './store';

interface Needs {
  db: Database;
  editor: Editor;
  ingest: Ingest;
  ruleSets: RuleSets;
  /** Has the background jobs look for work now. */
  wake: () => void;
}

const route = routeNeeding<Needs>();

const permission = 'broadcasts:write';
const testReply = z.object({
  id: z.string().describe('The message’s, to follow it in the ledger.'),
  notInAudience: z.string().nullable().describe('Why the campaign itself would leave this device out.'),
});

async function sendTest(
  { db, ingest, ruleSets, wake }: Needs,
  appId: string,
  campaign: CampaignRule,
  deviceId: string,
): Promise<z.output<typeof testReply>> {
  const notInAudience = await whyNotInAudience(db, await ruleSets.current(appId), campaign, deviceId);
  const id = await sendTestMessage({ db, ingest }, appId, campaign, deviceId);
  wake();
  return { id, notInAudience };
}

export const broadcastRoutes = [
  route(
    'POST /broadcasts',
    {
      summary: 'Send a message to an audience, or to everyone in some zones, now or later',
      permission,
      body: broadcastInputSchema,
      reply: broadcastSchema.pick({ id: true, devices: true }),
      status: 201,
    },
    async (call, { editor, ruleSets, wake }) => {
      const created = await editor.edit(call, async (edit) =>
        createBroadcast(edit, await ruleSets.current(call.appId, edit.tx), call.body),
      );
      wake();
      return created;
    },
  ),
  route(
    'GET /broadcasts',
    {
      summary: 'List broadcasts and how far each has got, newest first',
      permission: 'trails:read',
      query: pageQuerySchema,
      reply: pageOf(broadcastSchema),
    },
    async ({ appId, query: { limit, cursor } }, { db }) => {
      const before = readCursor(cursor, idSchema);
      return toPage(
        await findBroadcasts(db, appId, before ? lt(broadcasts.id, before) : undefined, limit + 1),
        limit,
        ({ id }) => id,
      );
    },
  ),
  route(
    'GET /broadcasts/{id}',
    { summary: 'Get a broadcast', permission: 'trails:read', reply: broadcastSchema },
    ({ appId, params }, { db }) => getBroadcast(db, appId, params.id),
  ),
  route(
    'POST /broadcasts/{id}/cancel',
    {
      summary: 'Stop a broadcast, and withdraw it from devices that have yet to get it',
      permission,
      reply: broadcastSchema,
    },
    async (call, { db, editor, ingest }) => {
      const { appId, params } = call;
      await editor.edit(call, (edit) => markCancelled(edit, params.id));
      await withdrawBroadcast({ db, ingest }, appId, params.id);
      return getBroadcast(db, appId, params.id);
    },
  ),
  route(
    'POST /campaigns/{id}/test',
    {
      summary: 'Send a campaign’s message to one device, as a test',
      permission: 'campaigns:write',
      body: z.object({ deviceId: deviceIdSchema }),
      reply: testReply,
    },
    async ({ appId, params, body }, needs) =>
      sendTest(needs, appId, await campaignStore.get(needs.db, appId, params.id), body.deviceId),
  ),
  route(
    'POST /campaigns/test',
    {
      summary: 'Send the message of a campaign as typed to one device',
      permission: 'campaigns:write',
      body: z.object({ deviceId: deviceIdSchema, campaign: unsavedCampaignSchema }),
      reply: testReply,
    },
    async ({ appId, body: { deviceId, campaign } }, needs) => {
      if (campaign.id) await campaignStore.get(needs.db, appId, campaign.id);
      return sendTest(needs, appId, { ...campaign, id: campaign.id ?? UNSAVED_ID }, deviceId);
    },
  ),
];
