import { stat } from 'node:fs/promises';
import { restoreBackup } from '../server/operations/backup/restore-backup';
import { writeBackup } from '../server/operations/backup/write-backup';
import { readSettings } from '../server/platform/settings';
import { explain } from './explain';
import { withDatabase } from './with-database';

/** Neither command migrates first: a backup taken before an upgrade must be of the database as it was. */
const AS_IT_IS = { migrate: false };

export async function backup(file: string): Promise<void> {
  await withDatabase(readSettings(process.env), (db) => writeBackup(db, file), AS_IT_IS).catch(
    explain(`write ${file}`),
  );
  const megabytes = ((await stat(file)).size / 2 ** 20).toFixed(1);
  console.log(`Wrote ${file} (${megabytes} MB). It holds location history and secrets, so keep it safe.`);
}

export async function restore(file: string): Promise<void> {
  const madeAt = await withDatabase(
    readSettings(process.env),
    (db) => restoreBackup(db, file),
    AS_IT_IS,
  ).catch(explain(`restore ${file}`));
  console.log(`Restored the backup made at ${madeAt}. Start the server, or restart it if it is running.`);
}
