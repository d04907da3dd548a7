import type { Db } from '../../platform/db/database';
import { backupState } from '../../schema/schedules';
import type { Written } from './folder';

export interface Failure {
  failedAt: string;
  reason: string;
}

/** How the latest backups went, on whichever server. */
export interface BackupRecord {
  last: Written | null;
  failure: Failure | null;
}

export const NO_RECORD: BackupRecord = { last: null, failure: null };

export async function readRecord(db: Db): Promise<BackupRecord> {
  const [row] = await db.select({ last: backupState.last, failure: backupState.failure }).from(backupState);
  return row ?? NO_RECORD;
}

export async function saveRecord(db: Db, change: Partial<BackupRecord>): Promise<void> {
  await db
    .insert(backupState)
    .values(change)
    .onConflictDoUpdate({ target: backupState.isOnlyRow, set: change });
}

/**
 * One account from several. The database's is behind when it could not be written to, as on a full disk, and a
 * server's own is behind when another server wrote the last backup.
 */
export function mergeRecords(records: Partial<BackupRecord>[], now = new Date()): BackupRecord {
  const merged = { ...NO_RECORD };
  for (const { last, failure } of records) {
    // A clock that was wrong, or is a little ahead, must not hold up the schedule for long.
    const isCredible = last && Date.parse(last.startedAt) < now.getTime() + 60_000;
    if (isCredible && last.startedAt > (merged.last?.startedAt ?? '')) merged.last = last;
    if (failure && failure.failedAt > (merged.failure?.failedAt ?? '')) merged.failure = failure;
  }
  if (merged.failure && merged.last && merged.failure.failedAt < merged.last.startedAt) merged.failure = null;
  return merged;
}
