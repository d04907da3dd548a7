import type { Database, Tx } from '../../platform/db/database';
import { MIGRATION_LOCK, appliedMigrations, areKnown, knownMigrations } from '../../platform/db/migrations';
import { migrateDatabase } from '../../platform/db/prepare';
import { fileTrouble } from '../../platform/file-trouble';
import type { Settings } from '../../platform/settings';
import { StartupError } from '../../platform/startup-error';
import { inTurn } from '../schedule/turn';
import { BackupFolder, installationMark } from './folder';

/** On the console whatever LOG_LEVEL is, and not on standard output, where a command may be printing JSON. */
const say = (message: string): void => console.error(message);

async function backUpIfOutdated(tx: Tx, dir: string): Promise<void> {
  const known = knownMigrations();
  const applied = await appliedMigrations(tx, known);
  if (applied.length === 0 || applied.length === known.length || !areKnown(applied, known)) return;
  say('This release changes the database’s tables, so a backup is being taken first.');
  const folder = new BackupFolder(dir, `${await installationMark(tx)}-before-upgrade-from-${applied.length}`);
  await folder.removeLeftovers();
  const written = await folder.write(tx);
  // An upgrade that fails at every start must not fill the disk with copies of the same tables.
  await folder.prune(written, 1);
  say(`The backup from before the upgrade is ${written.file}. Delete it once you no longer need it.`);
}

/** Migrates the database. The embedded one, which nothing else looks after, is first backed up as it is. */
export async function upgradeDatabase(
  db: Database,
  { databaseUrl, dataDir, backupDir }: Pick<Settings, 'databaseUrl' | 'dataDir' | 'backupDir'>,
  tell: (message: string) => void,
): Promise<void> {
  const dir = backupDir ?? dataDir;
  if (!databaseUrl)
    await inTurn(db, { lock: MIGRATION_LOCK, waits: true }, (tx) => backUpIfOutdated(tx, dir)).catch(
      (error: unknown) => {
        throw new StartupError(
          `The database was not upgraded, because a backup could not be written to ${dir} first: ${fileTrouble(error)}. Nothing was changed. Mend that, or set BACKUP_DIR to a folder with room that this user can write to, and start again.`,
        );
      },
    );
  await migrateDatabase(db, tell);
}
