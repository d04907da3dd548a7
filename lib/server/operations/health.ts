import * as z from 'zod';
import type { Watchdog } from '../platform/db/watchdog';
import { isDatabaseDiskFull } from '../platform/disk';
import { routeNeeding } from '../platform/http/route';
import { diskIsFull, unavailable } from '../platform/problem';

const route = routeNeeding<{ watchdog: Pick<Watchdog, 'trouble'> }>();

const health = route(
  'GET /healthz',
  {
    summary: 'Answers 200 when the server and its database are ready',
    scope: 'root',
    permission: 'anyone',
    reply: z.object({ status: z.literal('ok') }),
  },
  async (_call, { watchdog }) => {
    const trouble = await watchdog.trouble();
    if (trouble) throw isDatabaseDiskFull() ? diskIsFull() : unavailable(trouble);
    return { status: 'ok' as const };
  },
);

export const healthRoutes = [health];
