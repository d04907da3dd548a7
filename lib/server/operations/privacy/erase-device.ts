import { and, desc, eq } from 'drizzle-orm';
import { recordChanges } from '../../access/audit/record';
import { unnameDevice } from '../../outgoing/alerts/unname-device';
import type { Bus } from '../../platform/db/bus';
import type { Tx } from '../../platform/db/database';
import { tablesWith } from '../../platform/db/own-tables';
import type { Call } from '../../platform/http/route';
import { lockRollups } from '../../reports/history/cursor';
import { noteErasure } from '../../reports/history/removals';
import { finishErasures } from '../../reports/history/step';
import { cursors } from '../../schema/outgoing';
import { droppedPoints } from '../../schema/trackers';
import { getDevice } from '../../tracking/devices/queries';
import { keyOf } from '../../tracking/storage/record';
import { type Removing, removeInChunks } from './chunks';

/** Some reports read decisions and others their counts, so both must lose the same. */
const UNCOUNT = `update decision_counts c set count = greatest(0, c.count - lost.count)
  from (select campaign, outcome, date_bin('15 minutes', at, 'epoch') as quarter, count(*)
    from gone, unnest(campaign_ids, outcomes) verdict (campaign, outcome) group by 1, 2, 3) lost
  where c.app_id = $1 and (c.campaign_id, c.quarter, c.outcome) = (lost.campaign, lost.quarter, lost.outcome)`;

/** The only ones that can hold more of one device than is quick to delete. */
const LONG_TABLES = [{ table: 'tracks' }, { table: 'events' }, { table: 'decisions', along: UNCOUNT }];

/** Deletes the device's rows from every table that has a `device_id`. If it reports again, it is a new device. */
export async function eraseDevice(
  { bus, ...removing }: Removing & { bus: Bus },
  { appId, caller }: Pick<Call, 'appId' | 'caller'>,
  deviceId: string,
): Promise<void> {
  const { db, ingest } = removing;
  // A tracker whose every point was dropped has a note under its id, and no device.
  const noted = and(eq(droppedPoints.appId, appId), eq(droppedPoints.deviceId, deviceId));
  if ((await db.$count(droppedPoints, noted)) === 0) await getDevice(db, appId, deviceId);
  let records = 0;
  for (const removal of LONG_TABLES)
    records += await removeInChunks(removing, appId, { ...removal, where: 'device_id = $2' }, deviceId);
  const tables = tablesWith('device_id');
  // With its readers held, nothing that was read before the erasure can be queued after it.
  const holdReaders = (tx: Tx): Promise<unknown> =>
    tx
      .select()
      .from(cursors)
      .where(eq(cursors.appId, appId))
      // The order in which an edit takes them.
      .orderBy(desc(cursors.reader))
      .for('update');
  const erase = async (tx: Tx): Promise<string[]> => {
    const run = (sql: string): Promise<{ rowCount: number | null }> =>
      tx.$client.query(sql, [appId, deviceId]);
    await run(`with gone as (select * from decisions where app_id = $1 and device_id = $2) ${UNCOUNT}`);
    await noteErasure(tx, appId, deviceId);
    for (const { name } of tables)
      records += (await run(`delete from ${name} where app_id = $1 and device_id = $2`)).rowCount ?? 0;
    await run('delete from pairings where app_id = $1 and claimed_by = $2');
    await tx.$client.query('delete from commit_log where app_id = $1 and $2 = any(keys)', [
      appId,
      keyOf(deviceId),
    ]);
    await unnameDevice(tx, appId, deviceId);
    // The entry must not name the device, or the erasure would leave a record of it.
    await recordChanges(tx, { appId, caller }, [
      { kind: 'device', id: '', before: { records }, after: null },
    ]);
    return [deviceId];
  };
  await ingest.lane(appId).byHand(db, erase, (tx) => lockRollups(tx, appId).then(() => holdReaders(tx)));
  // The alert rules remember who is inside. Taking their lease away makes them look again.
  await db.$client.query('update alert_watches set holder = null, leased_until = now() where app_id = $1', [
    appId,
  ]);
  bus.publish('access', {});
  bus.publish('erased', { appId });
  bus.publish('activity', { appId });
  await finishErasures(db, appId);
}
