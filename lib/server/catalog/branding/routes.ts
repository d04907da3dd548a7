import * as z from 'zod';
import { markOf } from '../../../model/branding/mark';
import { brandingPatchSchema, brandingSchema } from '../../../model/branding/schemas';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { type Brand, digestOf } from './brand';
import { saveBranding } from './save-branding';

const route = routeNeeding<{ db: Database; bus: Bus; brand: Brand }>();

export const brandingRoutes = [
  route(
    'GET /branding',
    {
      summary: 'Get the installation’s name, accent colour and logo',
      scope: 'server',
      permission: 'anyone',
      reply: brandingSchema,
    },
    (_call, { brand }) => brand.look.branding,
  ),
  route(
    'PATCH /branding',
    {
      summary: 'Change the installation’s name, accent colour, logo or icon',
      scope: 'server',
      permission: 'server:manage',
      body: brandingPatchSchema,
      reply: brandingSchema,
    },
    async ({ caller, body }, { db, bus, brand }) => {
      await saveBranding(db, caller, body);
      bus.publish('branded', {});
      return (await brand.load()).branding;
    },
  ),
  route(
    'GET /branding/logo',
    {
      summary: 'Get the installation’s logo as a PNG, or with none set the product’s mark as an SVG',
      scope: 'server',
      permission: 'anyone',
      query: z.object({
        v: z.string().optional().describe('As in `logo.url`. It lets a browser keep the file.'),
      }),
      reply: 'image/*',
    },
    ({ query }, { brand }) => {
      const { logo, branding } = brand.look;
      const headers = {
        'content-type': logo ? 'image/png' : 'image/svg+xml',
        'x-content-type-options': 'nosniff',
        'cache-control':
          logo && query.v === digestOf(logo) ? 'public, max-age=31536000, immutable' : 'no-cache',
      };
      return new Response(logo ? new Uint8Array(logo) : markOf(branding.accentColor), { headers });
    },
  ),
];
