import { eq } from 'drizzle-orm';
import * as z from 'zod';
import { writeBeacons } from '../../formats/beacons';
import { type Beacon, beaconInputSchema, beaconPatchSchema, beaconSchema } from '../../model/beacon';
import { idSchema, pageOf } from '../../model/common';
import { beaconImportQuerySchema, beaconImportResultSchema } from '../../model/import';
import { searchQuerySchema } from '../config/store-routes';
import type { Feature } from '../feature';
import { download } from '../http/download';
import { type Call, route } from '../http/route';
import { readFile } from '../imports/read-file';
import { runImport } from '../imports/run-import';
import { VenueNames } from '../venues/venue-names';
import { importBeacons } from './import-beacons';
import { beaconWarnings, withLastHeard } from './queries';
import { beaconStore } from './store';
import { beacons } from './tables';

const permission = 'beacons:write';
const warnings = z
  .array(z.string())
  .describe("About the app's beacons as a whole, such as more UUIDs than iOS can watch.");
const reply = beaconSchema.extend({ warnings });

async function present(
  { services: { db }, appId }: Pick<Call, 'services' | 'appId'>,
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
  async ({ services: { db }, appId, query: { venueId, ...query } }) => {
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
  async (call) =>
    present(call, await call.services.editor.edit(call, (edit) => beaconStore.create(edit, call.body))),
);

const get = route('GET /beacons/{id}', { summary: 'Get a beacon', permission: 'read', reply }, async (call) =>
  present(call, await beaconStore.get(call.services.db, call.appId, call.params.id)),
);

const update = route(
  'PATCH /beacons/{id}',
  { summary: 'Change the given fields of a beacon', permission, body: beaconPatchSchema, reply },
  async (call) =>
    present(
      call,
      await call.services.editor.edit(call, (edit) => beaconStore.update(edit, call.params.id, call.body)),
    ),
);

const remove = route(
  'DELETE /beacons/{id}',
  { summary: 'Delete a beacon, and take it out of its zones', permission },
  (call) => call.services.editor.edit(call, (edit) => beaconStore.remove(edit, [call.params.id])),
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
  async (call) => {
    const file = await readFile('beacons', call.body, call.query);
    const result = await runImport(call, file, (scope) => importBeacons(scope, file));
    return { ...result, columns: file.columns, mapping: file.mapping };
  },
);

const exportRoute = route(
  'GET /beacons/export',
  { summary: 'Download every beacon as CSV', permission: 'read', reply: 'text/csv' },
  async ({ services: { db }, appId }) => {
    const venues = await VenueNames.load(db, appId);
    const named = (await beaconStore.find(db, appId)).map((beacon) => ({
      ...beacon,
      venue: venues.nameOf(beacon.venueId),
    }));
    return download('beacons.csv', 'text/csv; charset=utf-8', writeBeacons(named));
  },
);

export const beaconsFeature = {
  routes: [list, create, get, update, remove, importRoute, exportRoute],
} satisfies Feature;
