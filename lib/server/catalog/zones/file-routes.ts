import type { SQL } from 'drizzle-orm';
import * as z from 'zod';
import { ZONE_WRITERS } from '../../../formats/zones/write-zones';
import {
  type ExportFormat,
  exportFormatSchema,
  zoneImportQuerySchema,
  zoneImportResultSchema,
} from '../../../model/import';
import { zoneBulkSchema } from '../../../model/zone';
import { zoneQuerySchema } from '../../../model/zone-query';
import type { Editor } from '../../access/editor';
import type { Database } from '../../platform/db/database';
import { download } from '../../platform/http/download';
import { routeNeeding } from '../../platform/http/route';
import type { Geocoder } from '../addresses/photon';
import { readFile } from '../imports/read-file';
import { runImport } from '../imports/run-import';
import { exportZones } from './export-zones';
import { importZones } from './import-zones';
import { placeAddresses } from './place-addresses';
import { zoneStore } from './store';
import { zonesWhere } from './zone-query';

const route = routeNeeding<{ db: Database; editor: Editor; geocoder: Geocoder | null }>();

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
  async (call, { db, editor, geocoder }) => {
    const read = await readFile('zones', call.body, call.query);
    const { file, addresses } = await placeAddresses(db, call.appId, read, {
      canLookUp: geocoder !== null,
      dryRun: call.query.dryRun,
    });
    const result = await runImport({ db, editor }, call, file, (scope) =>
      importZones(scope, file, call.query),
    );
    const { format, columns, mapping, propertyColumns } = file;
    return { ...result, addresses, format, columns, mapping, propertyColumns };
  },
);

const format = exportFormatSchema.default('geojson');

function zoneFile(db: Database, appId: string, as: ExportFormat, where?: SQL): Response {
  return download(`zones.${as}`, ZONE_WRITERS[as].contentType, exportZones(db, appId, as, where));
}

const exportRoute = route(
  'GET /zones/export',
  {
    summary: 'Download zones in a form that imports back unchanged',
    permission: 'read',
    query: zoneQuerySchema.extend({ format }),
    reply: 'application/octet-stream',
  },
  ({ appId, query }, { db }) => zoneFile(db, appId, query.format, zonesWhere(query)),
);

const exportChosenRoute = route(
  'POST /zones/export',
  {
    summary: 'Download the zones with these ids',
    permission: 'read',
    body: z.object({ ids: zoneBulkSchema.shape.ids, format }),
    reply: 'application/octet-stream',
  },
  async ({ appId, body }, { db }) => {
    await zoneStore.demand({ tx: db, appId }, 'ids', body.ids);
    return zoneFile(db, appId, body.format, zoneStore.among(body.ids));
  },
);

export const zoneFileRoutes = [importRoute, exportRoute, exportChosenRoute];
