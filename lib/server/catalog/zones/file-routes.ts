import * as z from 'zod';
import { ZONE_WRITERS } from '../../../formats/zones/write-zones';
import { exportFormatSchema, zoneImportQuerySchema, zoneImportResultSchema } from '../../../model/import';
import type { Editor } from '../../access/editor';
import type { Database } from '../../platform/db/database';
import { download } from '../../platform/http/download';
import { routeNeeding } from '../../platform/http/route';
import { readFile } from '../imports/read-file';
import { runImport } from '../imports/run-import';
import { exportZones } from './export-zones';
import { importZones } from './import-zones';

const route = routeNeeding<{ db: Database; editor: Editor }>();

const importRoute = route(
  'POST /zones/import',
  {
    summary:
      'Create and update zones from CSV, xlsx, GeoJSON, KML, KMZ, GPX, TopoJSON, Esri JSON or a zipped Shapefile',
    permission: 'zones:write',
    query: zoneImportQuerySchema,
    body: 'file',
    reply: zoneImportResultSchema,
  },
  async (call, { db, editor }) => {
    const file = await readFile('zones', call.body, call.query);
    const result = await runImport({ db, editor }, call, file, (scope) =>
      importZones(scope, file, call.query),
    );
    const { format, columns, mapping, propertyColumns } = file;
    return { ...result, format, columns, mapping, propertyColumns };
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
  ({ appId, query: { format } }, { db }) =>
    download(`zones.${format}`, ZONE_WRITERS[format].contentType, exportZones(db, appId, format)),
);

export const zoneFileRoutes = [importRoute, exportRoute];
