import { and, arrayContains, eq } from 'drizzle-orm';
import * as z from 'zod';
import { flagQuerySchema, idSchema, pageOf } from '../../model/common';
import { useSchema } from '../../model/uses';
import { zoneBulkSchema, zoneInputSchema, zonePatchSchema, zoneSchema } from '../../model/zone';
import type { Edit } from '../config/edit';
import { searchQuerySchema } from '../config/store-routes';
import { findUses } from '../config/uses';
import type { Feature } from '../feature';
import { type Call, route } from '../http/route';
import { bulkEditZones } from './bulk-edit';
import { zoneStore } from './store';
import { zones } from './tables';

const query = z.object({
  fireCampaigns: flagQuerySchema.describe('Let devices that this edit moves in or out trigger campaigns.'),
});
const permission = 'zones:write';

function editZones<Result>(
  call: Call<string, z.output<typeof query>>,
  work: (edit: Edit) => Promise<Result>,
): Promise<Result> {
  return call.services.editor.edit(call, (edit) => work(Object.assign(edit, call.query)));
}

const list = route(
  'GET /zones',
  {
    summary: 'List zones, oldest first',
    permission: 'read',
    query: searchQuerySchema.extend({
      tag: z.string().optional(),
      venueId: idSchema.optional(),
      externalId: z.string().optional(),
    }),
    reply: pageOf(zoneSchema),
  },
  ({ services, appId, query: { tag, venueId, externalId, ...page } }) => {
    const filters = and(
      tag ? arrayContains(zones.tags, [tag]) : undefined,
      venueId ? eq(zones.venueId, venueId) : undefined,
      externalId ? eq(zones.externalId, externalId) : undefined,
    );
    return zoneStore.list(services.db, appId, page, filters);
  },
);

const create = route(
  'POST /zones',
  { summary: 'Create a zone', permission, query, body: zoneInputSchema, reply: zoneSchema, status: 201 },
  (call) => editZones(call, (edit) => zoneStore.create(edit, call.body)),
);

const get = route(
  'GET /zones/{id}',
  { summary: 'Get a zone', permission: 'read', reply: zoneSchema },
  (call) => zoneStore.get(call.services.db, call.appId, call.params.id),
);

const update = route(
  'PATCH /zones/{id}',
  {
    summary: 'Change the given fields of a zone',
    permission,
    query,
    body: zonePatchSchema,
    reply: zoneSchema,
  },
  (call) => editZones(call, (edit) => zoneStore.update(edit, call.params.id, call.body)),
);

const remove = route('DELETE /zones/{id}', { summary: 'Delete a zone', permission, query }, (call) =>
  editZones(call, (edit) => zoneStore.remove(edit, [call.params.id])),
);

const bulk = route(
  'POST /zones/bulk',
  {
    summary: 'Change or delete many zones at once',
    permission,
    query,
    body: zoneBulkSchema,
    reply: z.object({ count: z.int() }),
  },
  async (call) => ({ count: await editZones(call, (edit) => bulkEditZones(edit, call.body)) }),
);

const uses = route(
  'GET /zones/{id}/uses',
  {
    summary: 'List the campaigns and segments that name a zone',
    permission: 'read',
    reply: pageOf(useSchema),
  },
  async ({ services: { db }, appId, params }) => {
    const { id } = await zoneStore.get(db, appId, params.id);
    return { items: await findUses(db, appId, 'zone', [id]), nextCursor: null };
  },
);

export const zonesFeature = { routes: [list, create, get, update, remove, bulk, uses] } satisfies Feature;
