import { and, arrayContains, eq } from 'drizzle-orm';
import { MINUTE_MS } from '../../../model/time';
import { getApp } from '../../catalog/apps/queries';
import { type Database, rowsOf } from '../../platform/db/database';
import { alone } from '../../platform/jobs';
import { epochMs } from '../../schema/fragments';
import { webhooks } from '../../schema/outgoing';
import { catchUp } from '../../tracking/storage/checkpoint';
import { enqueue } from '../outbox/enqueue';
import { type RegionAction, regionActionMessages } from './colocator';

const DWELL_MS = 5 * MINUTE_MS;

const WANTS_DWELLS = and(
  eq(webhooks.format, 'colocator'),
  eq(webhooks.enabled, true),
  arrayContains(webhooks.events, ['zone.dwell']),
);

/** Queues a `DWELL` for each visit that has passed another five minutes since the last call. */
export async function queueDwells(db: Database, now = Date.now()): Promise<void> {
  const wanting = await db.selectDistinct({ appId: webhooks.appId }).from(webhooks).where(WANTS_DWELLS);
  if (wanting.length === 0) return;
  for (const { appId } of wanting) await catchUp(db, appId);
  await alone(db, 'webhook dwells', async (tx) => {
    for (const endpoint of await tx.select().from(webhooks).where(WANTS_DWELLS)) {
      const from = Date.parse(endpoint.dwellsQueuedTo);
      if (from >= now) continue;
      const app = await getApp(tx, endpoint.appId);
      const actions = await rowsOf<RegionAction>(
        tx,
        `select 'DWELL' as type, device_id as "deviceId", alias, zone_id as "zoneId", began + dwell as time, dwell as "dwellMs"
         from presence join devices using (app_id, device_id) join device_positions using (app_id, device_id),
           lateral (select ${epochMs('since')} as began) visit,
           lateral (select floor(($3 - began) / ${DWELL_MS}) * ${DWELL_MS} as dwell) latest
         where app_id = $1 and dwell > 0 and began + dwell > $2 and seen_at > $4`,
        [app.id, from, now, new Date(now - app.presenceTimeoutSeconds * 1_000)],
      );
      await enqueue(tx, app.id, regionActionMessages(app, [endpoint], actions));
      await tx
        .update(webhooks)
        .set({ dwellsQueuedTo: new Date(now).toISOString() })
        .where(eq(webhooks.id, endpoint.id));
    }
  });
}
