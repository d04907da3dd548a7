import * as z from 'zod';
import { flagQuerySchema, pageOf, pageQuerySchema } from '../../model/common';
import { deviceSchema } from '../../model/device';
import {
  type Segment,
  segmentCountSchema,
  segmentDefinitionSchema,
  segmentInputSchema,
  segmentPatchSchema,
  segmentSchema,
  segmentTreeSchema,
  groupsField,
} from '../../model/segment';
import { useSchema } from '../../model/uses';
import { storeRoutes } from '../config/store-routes';
import { findUses } from '../config/uses';
import type { Database } from '../db/database';
import type { Feature } from '../feature';
import { download } from '../http/download';
import { notFound } from '../http/problem';
import { type Call, route } from '../http/route';
import type { RuleSet } from '../ingest/rule-set';
import { checkDefinition } from './check';
import { createTree, dropUnusedGroups, updateTree } from './groups';
import { countMembers, exportMembers, listMembers } from './members';
import { segmentStore } from './store';

const { list, get } = storeRoutes('/segments', segmentStore, {
  write: 'campaigns:write',
  input: segmentInputSchema,
  patch: segmentPatchSchema,
  saved: segmentSchema,
});

const permission = 'campaigns:write';

const create = route(
  'POST /segments',
  { summary: 'Create a segment', permission, body: segmentTreeSchema, reply: segmentSchema, status: 201 },
  async (call) => {
    // The store checks each group too, but could not say which one is at fault.
    checkDefinition(call.body, await call.services.ingest.rules(call.appId));
    return call.services.editor.edit(call, (edit) => createTree(edit, call.body));
  },
);

const update = route(
  'PATCH /segments/{id}',
  {
    summary: 'Change the given fields of a segment',
    permission,
    body: segmentPatchSchema.extend(groupsField),
    reply: segmentSchema,
  },
  async (call) => {
    const { groups } = call.body;
    checkDefinition(
      { segmentType: 'ALL', filters: [], segmentIds: [], groups },
      await call.services.ingest.rules(call.appId),
    );
    return call.services.editor.edit(call, (edit) => updateTree(edit, call.params.id, call.body));
  },
);

const remove = route(
  'DELETE /segments/{id}',
  {
    summary: 'Delete a segment',
    permission,
    query: z.object({
      withGroups: flagQuerySchema.describe('Also delete the hidden segments that only it uses.'),
    }),
  },
  (call) =>
    call.services.editor.edit(call, async (edit) => {
      const { id, segmentIds } = await segmentStore.get(edit.tx, edit.appId, call.params.id);
      await segmentStore.remove(edit, [id]);
      if (call.query.withGroups) await dropUnusedGroups(edit, segmentIds);
    }),
);

async function named({ services, appId, params }: Call<'{id}'>): Promise<[Database, RuleSet, Segment]> {
  const ruleSet = await services.ingest.rules(appId);
  const segment = ruleSet.segments.get(params.id);
  if (!segment) throw notFound('segment');
  return [services.db, ruleSet, segment];
}

const countUnsaved = route(
  'POST /segments/count',
  {
    summary: 'Count the devices that a definition holds, without saving it',
    // A definition can single out one device, and so tell where it has been.
    permission: 'trails:read',
    body: segmentDefinitionSchema.extend(groupsField),
    reply: segmentCountSchema,
  },
  async ({ services, appId, body }) => {
    const ruleSet = await services.ingest.rules(appId);
    checkDefinition(body, ruleSet);
    return countMembers(services, ruleSet, body);
  },
);

const count = route(
  'GET /segments/{id}/count',
  { summary: 'Count a segment’s devices', permission: 'read', reply: segmentCountSchema },
  async (call) => {
    const [, ruleSet, segment] = await named(call);
    return countMembers(call.services, ruleSet, segment);
  },
);

const devices = route(
  'GET /segments/{id}/devices',
  {
    summary: 'List a segment’s devices, by id',
    permission: 'trails:read',
    query: pageQuerySchema,
    reply: pageOf(deviceSchema),
  },
  async (call) => listMembers(...(await named(call)), call.query),
);

const exportCsv = route(
  'GET /segments/{id}/export',
  { summary: 'Download a segment’s devices as CSV', permission: 'trails:read', reply: 'text/csv' },
  async (call) => {
    const lines = await exportMembers(...(await named(call)));
    return download(`segment-${call.params.id}.csv`, 'text/csv; charset=utf-8', lines);
  },
);

const uses = route(
  'GET /segments/{id}/uses',
  {
    summary: 'List the campaigns and segments that use a segment',
    permission: 'read',
    reply: pageOf(useSchema),
  },
  async (call) => {
    const [db, , { id }] = await named(call);
    return { items: await findUses(db, call.appId, 'segment', [id]), nextCursor: null };
  },
);

export const segmentsFeature = {
  routes: [list, create, countUnsaved, get, update, remove, count, devices, exportCsv, uses],
} satisfies Feature;
