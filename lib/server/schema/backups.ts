import { boolean, jsonb, pgTable } from 'drizzle-orm/pg-core';

/** One row, by which servers that do not share a folder share a schedule. A backup leaves it out. */
export const backupState = pgTable('backup_state', {
  isOnlyRow: boolean().primaryKey().default(true),
  last: jsonb().$type<{ file: string; startedAt: string; bytes: number }>(),
  /** Since the last good one. */
  failure: jsonb().$type<{ failedAt: string; reason: string }>(),
});
