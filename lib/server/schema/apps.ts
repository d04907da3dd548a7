import { boolean, doublePrecision, integer, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { AppSettings } from '../../model/app';
import { NOW, idColumn, instantColumn, primaryId } from './columns';

export const apps = pgTable('apps', {
  id: primaryId(),
  version: integer().notNull().default(1),
  createdAt: instantColumn().notNull().default(NOW),
  updatedAt: instantColumn().notNull().default(NOW),
  name: text().notNull(),
  packageName: text(),
  environment: text().$type<AppSettings['environment']>().notNull(),
  timeZone: text().notNull(),
  ruleDownloadSeconds: integer().notNull(),
  notificationCooldownSeconds: doublePrecision().notNull(),
  notificationLimit: jsonb().$type<AppSettings['notificationLimit']>(),
  quietHours: jsonb().$type<AppSettings['quietHours']>(),
  presenceTimeoutSeconds: integer().notNull(),
  beaconTimeoutSeconds: integer().notNull(),
  beaconBands: jsonb().$type<AppSettings['beaconBands']>().notNull(),
  noiseFilter: jsonb().$type<AppSettings['noiseFilter']>(),
  publicKeyOnlyRegisters: boolean().notNull().default(false),
  newDevicesPerDay: integer().default(200_000),
  peoplePerDevice: doublePrecision().notNull().default(1),
  keepFixes: boolean().notNull(),
  fixRetentionDays: integer().notNull(),
  eventRetentionDays: integer().notNull(),
  archived: boolean().notNull(),
});

/** For tables that go when their app does. Those that ingest writes have no such key: checking it costs too much. */
export const ownedByApp = {
  // eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the row types are inferred from it
  get appId() {
    return idColumn()
      .notNull()
      .references(() => apps.id, { onDelete: 'cascade' });
  },
};
