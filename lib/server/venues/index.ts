import * as z from 'zod';
import { planFileSchema } from '../../model/import';
import { venueInputSchema, venuePatchSchema, venueSchema } from '../../model/venue';
import { storeRoutes } from '../config/store-routes';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { readFile } from '../imports/read-file';
import { getPlanFile, savePlanFile } from './plan-files';
import { venueStore } from './store';

const { list, create, get, update, remove } = storeRoutes('/venues', venueStore, {
  write: 'zones:write',
  input: venueInputSchema,
  patch: venuePatchSchema,
  saved: venueSchema,
});

const uploadPlan = route(
  'POST /plan-files',
  {
    summary: 'Upload a floor plan: PNG, JPEG, WebP or GeoJSON',
    permission: 'zones:write',
    body: 'file',
    reply: planFileSchema,
    status: 201,
  },
  async ({ services, appId, body }) => savePlanFile(services.db, appId, await readFile('plan', body)),
);

const getPlan = route(
  'GET /plan-files/{id}',
  {
    summary: 'Download a floor plan',
    permission: 'read',
    query: z.object({
      level: z.coerce
        .number<number | string>()
        .optional()
        .describe('Of a GeoJSON plan, only what is on this floor.'),
    }),
    reply: 'application/octet-stream',
  },
  async ({ services, appId, params, query: { level } }) => {
    const { type, contentType, content } = await getPlanFile(services.db, appId, params.id);
    const bytes =
      type === 'geojson' && level !== undefined ? await readFile('planAtLevel', content, level) : content;
    return new Response(bytes as Uint8Array<ArrayBuffer>, {
      headers: {
        'content-type': contentType,
        // Whatever a file holds, a browser that opens it must not run it with the dashboard's cookies.
        'content-security-policy': "default-src 'none'; sandbox",
        'x-content-type-options': 'nosniff',
        'cache-control': 'private, max-age=3600',
      },
    });
  },
);

export const venuesFeature = {
  routes: [list, create, get, update, remove, uploadPlan, getPlan],
} satisfies Feature;
