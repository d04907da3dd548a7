import type { ProfileChange } from '../../../model/device-import';
import type { UndoResult } from '../../../model/undo';
import { type Db, rowsOf } from '../../platform/db/database';
import { tablesWith } from '../../platform/db/own-tables';
import { patchDevice } from '../devices/patch-device';
import type { Ingest } from '../ingest/ingest';
import type { Turn } from '../lane/turn';
import { CHUNK } from './edit-devices';
import { changeBetween, inverseOf } from './profile-change';

/** Each removal makes the lane load its devices afresh, so there are few. */
const REMOVAL_CHUNK = 5_000;

interface Needs {
  db: Db;
  ingest: Ingest;
}

interface Step {
  deviceId: string;
  change: ProfileChange;
}

const lacks = (table: string): string =>
  `not exists (select from ${table} where app_id = d.app_id and device_id = d.device_id)`;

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

/** Removes the devices that the import made, and of which nothing else is known. */
async function removeMade({ db, ingest }: Needs, appId: string, importId: string): Promise<number> {
  const others = tablesWith('device_id')
    .map(({ name }) => name)
    .filter((name) => name !== 'devices' && name !== 'device_import_steps');
  const unused = await rowsOf<{ id: string }>(
    db,
    `select device_id as id from device_import_steps step join devices d using (app_id, device_id)
     where app_id = $1 and import_id = $2 and change ->> 'isNew' is not null and ${IS_BLANK} and ${others.map(lacks).join(' and ')}`,
    [appId, importId],
  );
  let removed = 0;
  for (let start = 0; start < unused.length; start += REMOVAL_CHUNK) {
    const ids = unused.slice(start, start + REMOVAL_CHUNK).map(({ id }) => id);
    // One may have come to life since, which would show in these tables first.
    const isStillUnused = ['device_positions', 'device_states', 'push_addresses'].map(lacks).join(' and ');
    const gone = await ingest.lane(appId).exclusively((tx) =>
      rowsOf(
        tx,
        `with gone as (delete from devices d where app_id = $1 and device_id = any($2::text[]) and ${IS_BLANK} and ${isStillUnused}
           returning device_id),
         steps as (delete from device_import_steps where app_id = $1 and device_id = any(array(select device_id from gone)))
         select from gone`,
        [appId, ids],
      ),
    );
    removed += gone.length;
  }
  return removed;
}

/** Goes a chunk at a time, like the import. If it is cut short, doing it again finishes it. */
export async function undoDeviceImport(needs: Needs, appId: string, importId: string): Promise<UndoResult> {
  const { db, ingest } = needs;
  const result: UndoResult = { removed: 0, restored: 0, kept: [] };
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
    last = ids.at(-1);
  }
  const removed = await removeMade(needs, appId, importId);
  await db.$client.query('delete from device_import_steps where import_id = $1', [importId]);
  return { ...result, removed, restored: result.restored - removed };
}
