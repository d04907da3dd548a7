import { boolean, jsonb, pgTable } from 'drizzle-orm/pg-core';

// Each has one row, by which servers that do not share a folder share a schedule. A backup leaves them out.

const scheduleState = <Done>() => ({
  isOnlyRow: boolean().primaryKey().default(true),
  last: jsonb().$type<Done & { startedAt: string }>(),
  /** Since the last good one. */
  failure: jsonb().$type<{ failedAt: string; reason: string }>(),
});

export const backupState = pgTable('backup_state', scheduleState<{ file: string; bytes: number }>());

export const exportState = pgTable(
  'export_state',
  scheduleState<{ folder: string; format: string; apps: number; rows: number }>(),
);
