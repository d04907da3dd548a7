import { index, json, pgTable, primaryKey } from 'drizzle-orm/pg-core';
import type { ProfileChange } from '../../model/device-import';
import { deviceIdColumn, idColumn } from './columns';
import { imports } from './imports';

/** What an import or a bulk edit did to one device. Filed by device, so that erasing the device takes it too. */
export const deviceImportSteps = pgTable(
  'device_import_steps',
  {
    appId: idColumn().notNull(),
    importId: idColumn()
      .notNull()
      .references(() => imports.id, { onDelete: 'cascade' }),
    deviceId: deviceIdColumn().notNull(),
    change: json().$type<ProfileChange>().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.importId, table.deviceId] }),
    index().on(table.appId, table.deviceId),
  ],
);
