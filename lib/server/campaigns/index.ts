import { eq } from 'drizzle-orm';
import * as z from 'zod';
import { reviewCampaign } from '../../engine/explain/checks';
import {
  campaignInputSchema,
  campaignPatchSchema,
  campaignSchema,
  campaignSummarySchema,
  findingSchema,
  unsavedCampaignSchema,
} from '../../model/campaign';
import { pageOf } from '../../model/common';
import { decisionQuerySchema, explainedDecisionSchema } from '../../model/decision';
import { useSchema } from '../../model/uses';
import { UNSAVED_ID } from '../../model/vocabulary';
import { searchQuerySchema, storeRoutes } from '../config/store-routes';
import { findUses } from '../config/uses';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { listDecisions } from './decisions';
import { campaignStore, duplicateCampaign } from './store';
import { summarize } from './summaries';
import { campaigns } from './tables';

const { list, create, get, update, remove } = storeRoutes('/campaigns', campaignStore, {
  write: 'campaigns:write',
  input: campaignInputSchema,
  patch: campaignPatchSchema,
  saved: campaignSchema,
});

const summaries = route(
  'GET /campaigns/summaries',
  {
    summary: 'List campaigns with their state, next active time and recent sends',
    permission: 'read',
    query: searchQuerySchema.extend({ status: campaignInputSchema.shape.status.unwrap().optional() }),
    reply: pageOf(campaignSummarySchema),
  },
  async ({ services: { db, ingest }, appId, query }) => {
    const page = await campaignStore.list(
      db,
      appId,
      query,
      query.status && eq(campaigns.status, query.status),
    );
    return { ...page, items: await summarize(db, await ingest.rules(appId), page.items) };
  },
);

const check = route(
  'POST /campaigns/check',
  {
    summary: 'Find what would keep a campaign from ever firing, without saving it',
    permission: 'read',
    body: unsavedCampaignSchema,
    reply: z.object({ findings: z.array(findingSchema) }),
  },
  async ({ services, appId, body }) => {
    const { zones } = await services.ingest.rules(appId);
    const { findings } = reviewCampaign({ ...body, id: body.id ?? UNSAVED_ID }, zones.values(), Date.now());
    return { findings };
  },
);

const duplicate = route(
  'POST /campaigns/{id}/duplicate',
  {
    summary: 'Copy a campaign as a draft',
    permission: 'campaigns:write',
    reply: campaignSchema,
    status: 201,
  },
  (call) => call.services.editor.edit(call, (edit) => duplicateCampaign(edit, call.params.id)),
);

const uses = route(
  'GET /campaigns/{id}/uses',
  {
    summary: 'List the campaigns and segments that depend on a campaign’s history',
    permission: 'read',
    reply: pageOf(useSchema),
  },
  async ({ services: { db }, appId, params }) => {
    const { id } = await campaignStore.get(db, appId, params.id);
    return { items: await findUses(db, appId, 'campaign', [id]), nextCursor: null };
  },
);

const decisions = route(
  'GET /decisions',
  {
    summary: 'List what campaigns decided and why, newest first',
    permission: 'trails:read',
    query: decisionQuerySchema,
    reply: pageOf(explainedDecisionSchema),
  },
  async ({ services, appId, query }) => listDecisions(services.db, await services.ingest.rules(appId), query),
);

export const campaignsFeature = {
  routes: [list, summaries, check, create, get, update, remove, duplicate, uses, decisions],
} satisfies Feature;
