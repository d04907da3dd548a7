import { eq } from 'drizzle-orm';
import * as z from 'zod';
import { writeBeacons } from '../../../formats/beacons';
import { type Beacon, beaconInputSchema, beaconPatchSchema, beaconSchema } from '../../../model/beacon';
import { idSchema, pageOf } from '../../../model/common';
import { beaconImportQuerySchema, beaconImportResultSchema } from '../../../model/import';
import type { Editor } from '../../access/editor';
import type { Database, Db } from '../../platform/db/database';
import { download } from '../../platform/http/download';
import { routeNeeding } from '../../platform/http/route';
import { beacons } from '../../schema/beacons';
import { readFile } from '../imports/read-file';
import { runImport } from '../imports/run-import';
import type { Remove } from '../store/store';
import { searchQuerySchema } from '../store/store-routes';
import { VenueNames } from '../venues/venue-names';
import { importBeacons } from './import-beacons';
import { beaconWarnings, withLastHeard } from './queries';
import { beaconStore } from './store';

interface Needs {
  db: Database;
  editor: Editor;
  removeItems: Remove;
}

const route = routeNeeding<Needs>();

const permission = 'beacons:write';
const warnings = z
  .array(z.string())
  .describe("About the app's beacons as a whole, such as more UUIDs than iOS can watch.");
const reply = beaconSchema.extend({ warnings });

async function present(
  db: Db,
  appId: string,
  stored: Omit<Beacon, 'lastHeardAt'>,
): Promise<z.output<typeof reply>> {
  const [beacon] = (await withLastHeard(db, appId, [stored])) as [Beacon];
  return { ...beacon, warnings: await beaconWarnings(db, appId) };
}

const list = route(
  'GET /beacons',
  {
    summary: 'List beacons, oldest first',
    permission: 'read',
    query: searchQuerySchema.extend({ venueId: idSchema.optional() }),
    reply: pageOf(beaconSchema).extend({ warnings }),
  },
  async ({ appId, query: { venueId, ...query } }, { db }) => {
    const page = await beaconStore.list(db, appId, query, venueId ? eq(beacons.venueId, venueId) : undefined);
    return {
      ...page,
      items: await withLastHeard(db, appId, page.items),
      warnings: await beaconWarnings(db, appId),
    };
  },
);

const create = route(
  'POST /beacons',
  { summary: 'Register a beacon', permission, body: beaconInputSchema, reply, status: 201 },
  async (call, { db, editor }) =>
    present(db, call.appId, await editor.edit(call, (edit) => beaconStore.create(edit, call.body))),
);

const get = route(
  'GET /beacons/{id}',
  { summary: 'Get a beacon', permission: 'read', reply },
  async (call, { db }) => present(db, call.appId, await beaconStore.get(db, call.appId, call.params.id)),
);

const update = route(
  'PATCH /beacons/{id}',
  { summary: 'Change the given fields of a beacon', permission, body: beaconPatchSchema, reply },
  async (call, { db, editor }) =>
    present(
      db,
      call.appId,
      await editor.edit(call, (edit) => beaconStore.update(edit, call.params.id, call.body)),
    ),
);

const remove = route(
  'DELETE /beacons/{id}',
  { summary: 'Delete a beacon, and take it out of its zones', permission },
  (call, { editor, removeItems }) => editor.edit(call, (edit) => removeItems(edit, [call.params.id])),
);

const importRoute = route(
  'POST /beacons/import',
  {
    summary: 'Register and update beacons from a CSV or xlsx file',
    permission,
    query: beaconImportQuerySchema,
    body: 'file',
    reply: beaconImportResultSchema,
  },
  async (call, { db, editor }) => {
    const file = await readFile('beacons', call.body, call.query);
    const result = await runImport({ db, editor }, call, file, (scope) =>
      importBeacons(scope, file, call.query),
    );
    return { ...result, columns: file.columns, mapping: file.mapping };
  },
);

const exportRoute = route(
  'GET /beacons/export',
  { summary: 'Download every beacon as CSV', permission: 'read', reply: 'text/csv' },
  async ({ appId }, { db }) => {
    const venues = await VenueNames.load(db, appId);
    const named = (await beaconStore.find(db, appId)).map((beacon) => ({
      ...beacon,
      venue: venues.nameOf(beacon.venueId),
    }));
    return download('beacons.csv', 'text/csv; charset=utf-8', writeBeacons(named));
  },
);

export const beaconRoutes = [list, create, get, update, remove, importRoute, exportRoute];
