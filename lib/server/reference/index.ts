import type { Feature } from '../feature';
import { route } from '../http/route';
import { perServer } from '../services';
import { openApiDocument } from './openapi';

const documentOf = perServer(({ features, publicUrl }) =>
  JSON.stringify(
    openApiDocument(
      features.flatMap((feature) => feature.routes),
      publicUrl,
    ),
  ),
);

const openApi = route(
  'GET /openapi.json',
  {
    summary: 'This API, described in OpenAPI 3.1',
    scope: 'server',
    permission: 'anyone',
    reply: 'application/json',
  },
  ({ services }) => new Response(documentOf(services), { headers: { 'content-type': 'application/json' } }),
);

export const referenceFeature = { routes: [openApi] } satisfies Feature;
