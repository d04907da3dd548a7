import { type Tx, rowsOf } from '../../platform/db/database';
import { bytesOf } from './columns';
import { type Cursor, type Log, firstKept } from './cursor';
import { thinPack } from './packs';
import { rowsWhere } from './rows';
import { MOVEMENTS } from './sources';

// Taking out of the rollups what has gone from history. Each call does a little, and notes when there is no more.

/** Searched in one step, as far as their rows allow. */
const [PACKS_SEARCHED, ROWS_SEARCHED] = [1_000, 1_000_000];
const PACKS_EXPIRED = 20;

/** For the transaction that erases the device, which must hold `lockRollups`, and call this before it deletes. */
export async function noteErasure(tx: Tx, appId: string, deviceId: string): Promise<void> {
  await tx.$client.query(
    `update history_cursors c set erased = erased || number, erasures = erasures + 1, purged_pack_id = 0
     from history_devices d where c.app_id = $1 and d.app_id = $1 and device_id = $2`,
    [appId, deviceId],
  );
}

/** Rewrites only the packs that hold an erased device, and so outdates only the days on which it was seen. */
export async function purgeErased(tx: Tx, { appId, erased, purgedPackId }: Cursor): Promise<void> {
  // The bytes may also match across two numbers. Such a pack is read, and left as it is.
  const packs = await rowsOf<{ id: string; isSuspect: boolean }>(
    tx,
    `select id, exists (select from unnest($3::bytea[]) number where position(number in devices) > 0) as "isSuspect"
     from (select id, devices, sum(size) over (order by id) - size as before from history_packs
       where app_id = $1 and id > $2 order by id limit ${PACKS_SEARCHED}) next
     where before < ${ROWS_SEARCHED} order by id`,
    [appId, purgedPackId, erased.map((number) => bytesOf(Uint32Array.of(number)))],
  );
  const gone = new Set(erased);
  for (const { id } of packs.filter(({ isSuspect }) => isSuspect))
    await thinPack(tx, appId, id, (rows) => rowsWhere(rows, (row) => !gone.has(rows.devices[row] as number)));
  const set = packs.length > 0 ? `purged_pack_id = ${packs.at(-1)?.id}` : `erased = '{}'`;
  await tx.$client.query(`update history_cursors set ${set} where app_id = $1`, [appId]);
}

export async function dropExpired(tx: Tx, cursor: Cursor, log: Log): Promise<void> {
  const { appId } = cursor;
  const first = firstKept(cursor[log]);
  const packs = await rowsOf<{ id: string }>(
    tx,
    `select id from history_packs where app_id = $1 and source ${log === 'event' ? '=' : '>'} ${MOVEMENTS}
       and first_id < $2 limit ${PACKS_EXPIRED}`,
    [appId, first],
  );
  for (const { id } of packs)
    await thinPack(tx, appId, id, (rows) => rowsWhere(rows, (row) => (rows.ids[row] as number) >= first));
  if (packs.length < PACKS_EXPIRED)
    await tx.$client.query(`update history_cursors set first_${log}_id = $2 where app_id = $1`, [
      appId,
      first,
    ]);
}
