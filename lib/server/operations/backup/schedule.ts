import path from 'node:path';
import { HOUR_MS } from '../../../model/time';
import type { Db } from '../../platform/db/database';
import { spaceOf } from '../../platform/disk';
import type { Settings } from '../../platform/settings';
import { Schedule, type ScheduleNeeds } from '../schedule/schedule';
import { BackupFolder, type Written, installationMark } from './folder';

export type Backups = Schedule<Written>;

/** Writes a backup to BACKUP_DIR whenever the last one is old enough. Null without that. */
export function scheduleBackups(
  needs: ScheduleNeeds,
  { databaseUrl, backupDir, backupEveryHours, backupKeep }: Settings,
): Backups | null {
  if (!backupDir) return null;
  const { log, stopping } = needs;
  const everyMs = backupEveryHours * HOUR_MS;
  let known: BackupFolder | undefined;
  const folderOf = async (db: Db): Promise<BackupFolder> =>
    (known ??= new BackupFolder(backupDir, await installationMark(db)));
  return new Schedule<Written>(needs, {
    name: 'backup',
    table: 'backup_state',
    lock: `hashtextextended('hereabouts backup', 0)`,
    everyMs,
    dueAfter: ({ startedAt }) => Date.parse(startedAt) + everyMs,
    // The folder has a say too, for a restored database, or a server killed before it could note its file.
    async accounts(noted, db) {
      const last = await (await folderOf(db)).newest().catch(() => null);
      // The embedded database has one server, so a file elsewhere means that BACKUP_DIR has been changed.
      const hasMoved = !databaseUrl && noted.last && path.dirname(noted.last.file) !== backupDir;
      return [hasMoved ? { failure: noted.failure } : noted, { last }];
    },
    leftovers: {
      exist: async () => (await known?.hasLeftovers()) ?? false,
      remove: async () => known?.removeLeftovers(),
    },
    async run(tx, last) {
      const folder = await folderOf(tx);
      // Filling the disk in vain would stop a database that shares it.
      const space = await spaceOf(folder.dir);
      if (space && last && space.freeBytes < last.bytes)
        throw new Error('the disk is too full for another of the last one’s size');
      const written = await folder.write(tx, stopping);
      log.info({ file: written.file, bytes: written.bytes }, 'A backup was written and read back');
      // The backup is good whatever comes of this.
      await folder
        .prune(written, backupKeep)
        .catch((err: unknown) => log.warn({ err }, 'Old backups could not be removed'));
      return written;
    },
  });
}
