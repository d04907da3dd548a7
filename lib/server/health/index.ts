import * as z from 'zod';
import type { Feature } from '../feature';
import { route } from '../http/route';

const health = route(
  'GET /healthz',
  {
    summary: 'Answers 200 when the server and its database are ready',
    scope: 'root',
    permission: 'anyone',
    reply: z.object({ status: z.literal('ok') }),
  },
  async ({ services }) => {
    await services.db.$client.query('select');
    return { status: 'ok' as const };
  },
);

export const healthFeature = { routes: [health] } satisfies Feature;
