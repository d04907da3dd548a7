import * as z from 'zod';
import { ZONE_WRITERS } from '../../formats/zones/write-zones';
import { exportFormatSchema, zoneImportQuerySchema, zoneImportResultSchema } from '../../model/import';
import type { Feature } from '../feature';
import { download } from '../http/download';
import { route } from '../http/route';
import { exportZones } from './export-zones';
import { importZones } from './import-zones';
import { readFile } from './read-file';
import { runImport } from './run-import';

const importRoute = route(
  'POST /zones/import',
  {
    summary: 'Create and update zones from a GeoJSON, KML, KMZ, GPX, CSV or xlsx file',
    permission: 'zones:write',
    query: zoneImportQuerySchema,
    body: 'file',
    reply: zoneImportResultSchema,
  },
  async (call) => {
    const file = await readFile('zones', call.body, call.query);
    const result = await runImport(call, file, (scope) => importZones(scope, file, call.query.tag));
    return { ...result, format: file.format, columns: file.columns, mapping: file.mapping };
  },
);

const exportRoute = route(
  'GET /zones/export',
  {
    summary: 'Download every zone in a form that imports back unchanged',
    permission: 'read',
    query: z.object({ format: exportFormatSchema.default('geojson') }),
    reply: 'application/octet-stream',
  },
  ({ services, appId, query: { format } }) =>
    download(`zones.${format}`, ZONE_WRITERS[format].contentType, exportZones(services.db, appId, format)),
);

export const importsFeature = { routes: [importRoute, exportRoute] } satisfies Feature;
