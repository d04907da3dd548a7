import * as z from 'zod';
import { flagQuerySchema, idSchema, pageOf } from '../../../model/common';
import { useSchema } from '../../../model/uses';
import { zoneBulkSchema, zoneInputSchema, zonePatchSchema, zoneSchema } from '../../../model/zone';
import { zoneQuerySchema } from '../../../model/zone-query';
import type { Edit, Editor } from '../../access/editor';
import type { Database } from '../../platform/db/database';
import { type Call, routeNeeding } from '../../platform/http/route';
import type { Remove } from '../store/store';
import { searchQuerySchema } from '../store/store-routes';
import { findUses } from '../store/uses';
import { bulkEditZones } from './bulk-edit';
import { zoneStore } from './store';
import { zonesWhere } from './zone-query';

interface Needs {
  db: Database;
  editor: Editor;
  removeItems: Remove;
}

const route = routeNeeding<Needs>();

const query = z.object({
  fireCampaigns: flagQuerySchema.describe('Let devices that this edit moves in or out trigger campaigns.'),
});
const permission = 'zones:write';

function editZones<Result>(
  editor: Editor,
  call: Call<string, z.output<typeof query>>,
  work: (edit: Edit) => Promise<Result>,
): Promise<Result> {
  return editor.edit(call, (edit) => work(Object.assign(edit, call.query)));
}

const list = route(
  'GET /zones',
  {
    summary: 'List zones, oldest first',
    permission: 'read',
    query: searchQuerySchema.extend(zoneQuerySchema.shape),
    reply: pageOf(zoneSchema),
  },
  ({ appId, query }, { db }) => zoneStore.list(db, appId, query, zonesWhere(query)),
);

const create = route(
  'POST /zones',
  { summary: 'Create a zone', permission, query, body: zoneInputSchema, reply: zoneSchema, status: 201 },
  (call, { editor }) => editZones(editor, call, (edit) => zoneStore.create(edit, call.body)),
);

const get = route(
  'GET /zones/{id}',
  { summary: 'Get a zone', permission: 'read', reply: zoneSchema },
  (call, { db }) => zoneStore.get(db, call.appId, call.params.id),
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
  (call, { editor }) => editZones(editor, call, (edit) => zoneStore.update(edit, call.params.id, call.body)),
);

const remove = route(
  'DELETE /zones/{id}',
  { summary: 'Delete a zone', permission, query },
  (call, { editor, removeItems }) => editZones(editor, call, (edit) => removeItems(edit, [call.params.id])),
);

const bulk = route(
  'POST /zones/bulk',
  {
    summary: 'Change or delete many zones at once',
    permission,
    query,
    body: zoneBulkSchema,
    reply: z.object({ count: z.int(), importId: idSchema.describe('To undo it by.') }),
  },
  (call, { editor, removeItems }) =>
    editZones(editor, call, (edit) => bulkEditZones(edit, call.body, removeItems)),
);

const uses = route(
  'GET /zones/{id}/uses',
  {
    summary: 'List the campaigns and segments that name a zone',
    permission: 'read',
    reply: pageOf(useSchema),
  },
  async ({ appId, params }, { db }) => {
    const { id } = await zoneStore.get(db, appId, params.id);
    return { items: await findUses(db, appId, 'zone', [id]), nextCursor: null };
  },
);

export const zoneRoutes = [list, create, get, update, remove, bulk, uses];
