import type * as z from 'zod';
import type { acknowledgementSchema } from '../../../model/alert';
import type { Caller } from '../../platform/caller';
import type { Bus } from '../../platform/db/bus';
import type { Db } from '../../platform/db/database';
import { nameOf } from './versions';

/**
 * Acknowledging an alert acknowledges its incident, and acknowledging an incident all its alerts so far. The first to
 * do so stays on record. Returns how many of those named were still waiting.
 */
export async function acknowledge(
  { db, bus }: { db: Db; bus: Bus },
  { appId, caller }: { appId: string; caller: Caller },
  table: 'alerts' | 'incidents',
  { ids, note }: z.output<typeof acknowledgementSchema>,
): Promise<number> {
  const update = (name: string, which: string): string =>
    `update ${name} set acknowledged_at = $3, acknowledged_by = $4, note = $5
     where app_id = $1 and acknowledged_at is null and ${which}`;
  const others =
    table === 'alerts'
      ? update('incidents', 'id in (select incident_id from alerts where app_id = $1 and id = any($2))')
      : update('alerts', 'incident_id = any($2)');
  const { rowCount } = await db.$client.query(
    `with others as (${others}) ${update(table, 'id = any($2::bigint[])')}`,
    [appId, ids, new Date(), nameOf(caller), note || null],
  );
  bus.publish('alerted', { appId });
  bus.publish('incidents', { appId });
  return rowCount ?? 0;
}
