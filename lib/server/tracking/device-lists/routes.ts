import {
  deviceBulkResultSchema,
  deviceBulkSchema,
  deviceImportQuerySchema,
  deviceImportResultSchema,
} from '../../../model/device-import';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { searchDeviceIds } from '../devices/queries';
import type { Ingest } from '../ingest/ingest';
import { editDevices } from './edit-devices';
import { importDevices } from './import-devices';

const route = routeNeeding<{ db: Database; ingest: Ingest; ruleSets: RuleSets }>();

const importFile = route(
  'POST /devices/import',
  {
    summary: 'Set devices’ aliases, tags, languages and properties from a CSV or xlsx file',
    permission: 'devices:write',
    query: deviceImportQuerySchema,
    body: 'file',
    reply: deviceImportResultSchema,
  },
  ({ appId, caller, query, body }, needs) =>
    importDevices(
      { ...needs, appId, caller, source: 'file', filename: query.filename, dryRun: query.dryRun },
      body,
      query,
    ),
);

const bulk = route(
  'POST /devices/bulk',
  {
    summary: 'Add tags to many devices, or remove tags from them',
    permission: 'devices:write',
    body: deviceBulkSchema,
    reply: deviceBulkResultSchema,
  },
  async ({ appId, caller, body: { ids, matching = {}, dryRun, ...patch } }, needs) => {
    const deviceIds = ids ? [...new Set(ids)] : await searchDeviceIds(needs.db, appId, matching);
    const items = deviceIds.map((deviceId) => ({ deviceId, patch }));
    const { created: _created, ...result } = await editDevices(
      { ...needs, appId, caller, source: 'bulk', dryRun },
      items,
    );
    return result;
  },
);

export const deviceListRoutes = [importFile, bulk];
