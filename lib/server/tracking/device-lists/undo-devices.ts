import type { ProfileChange } from '../../../model/device-import';
import type { UndoResult } from '../../../model/undo';
import { type Database, type Db, rowsOf } from '../../platform/db/database';
import { tablesWith } from '../../platform/db/own-tables';
import { patchDevice } from '../devices/patch-device';
import type { Ingest } from '../ingest/ingest';
import type { Turn } from '../lane/turn';
import { CHUNK } from './edit-devices';
import { changeBetween, inverseOf } from './profile-change';

/** Each removal makes the lane load its devices afresh, so there are few. */
const REMOVAL_CHUNK = 2_000;

interface Needs {
  db: Database;
  ingest: Ingest;
}

interface Step {
  deviceId: string;
  change: ProfileChange;
}

const IS_BLANK = `alias is null and language is null and model is null and tags = '{}' and properties = '{}'
  and token_hash is null and tracker_token_hash is null`;

function takeBack(turn: Turn, steps: Step[]): Pick<UndoResult, 'restored' | 'kept'> {
  const result: Pick<UndoResult, 'restored' | 'kept'> = { restored: 0, kept: [] };
  for (const { deviceId: id, change } of steps) {
    const record = turn.device(id);
    if (!record.isStored) continue;
    const { patch, kept } = inverseOf(change, record.profile);
    const before = record.profile;
    if (changeBetween(before, patchDevice(record, patch)) || change.isNew) result.restored++;
    if (kept.length > 0)
      result.kept.push({
        kind: 'device',
        id,
        name: before.alias || id,
        reason: `Edited since, so left as it is now: ${kept.join(', ')}`,
      });
  }
  return result;
}

/** A query for those of the devices `$2` that are blank and in none of these tables. A set operation is never planned as quadratic. */
function unusedSql(tables: string[]): string {
  const among = (table: string): string =>
    `select device_id from ${table} where app_id = $1 and device_id = any($2::text[])`;
  return [`${among('devices')} and ${IS_BLANK}`, ...tables.map(among)].join(' except ');
}

/** Removes the devices that the import made, and of which nothing else is known. */
async function removeMade({ db, ingest }: Needs, appId: string, made: string[]): Promise<number> {
  const own = ['devices', 'device_import_steps'];
  const others = tablesWith('device_id').flatMap(({ name }) => (own.includes(name) ? [] : name));
  const unused = async (from: Db, tables: string[], ids: string[]): Promise<string[]> =>
    (await rowsOf<{ device_id: string }>(from, unusedSql(tables), [appId, ids])).map((row) => row.device_id);
  let removed = 0;
  for (let start = 0; start < made.length; start += REMOVAL_CHUNK) {
    const ids = await unused(db, others, made.slice(start, start + REMOVAL_CHUNK));
    await ingest.lane(appId).byHand(db, async (tx) => {
      // One may have come to life since, which would show in these tables first.
      const going = await unused(tx, ['device_positions', 'device_states', 'push_addresses'], ids);
      for (const table of own)
        await tx.$client.query(`delete from ${table} where app_id = $1 and device_id = any($2::text[])`, [
          appId,
          going,
        ]);
      removed += going.length;
      return going;
    });
  }
  return removed;
}

/** Goes a chunk at a time, like the import. If it is cut short, doing it again finishes it. */
export async function undoDeviceImport(needs: Needs, appId: string, importId: string): Promise<UndoResult> {
  const { db, ingest } = needs;
  const result: UndoResult = { removed: 0, restored: 0, kept: [] };
  const made: string[] = [];
  for (let last: string | undefined = ''; last !== undefined;) {
    const steps: Step[] = await rowsOf<Step>(
      db,
      `select device_id as "deviceId", change from device_import_steps
       where import_id = $1 and device_id > $2 order by device_id limit ${CHUNK}`,
      [importId, last],
    );
    const ids = steps.map(({ deviceId }) => deviceId);
    const { restored, kept } = await ingest.lane(appId).submit(ids, (turn) => takeBack(turn, steps));
    result.restored += restored;
    result.kept.push(...kept);
    made.push(...steps.flatMap(({ deviceId, change }) => (change.isNew ? deviceId : [])));
    last = ids.at(-1);
  }
  const removed = await removeMade(needs, appId, made);
  await db.$client.query('delete from device_import_steps where import_id = $1', [importId]);
  return { ...result, removed, restored: result.restored - removed };
}
