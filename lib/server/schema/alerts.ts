import { sql } from 'drizzle-orm';
import { bigint, boolean, index, integer, json, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import type { Alert } from '../../model/alert';
import type { AlertRule } from '../../model/alert-rules';
import type { Incident } from '../../model/incident';
import { ownedByApp } from './apps';
import { NOW, deviceIdColumn, idColumn, instantColumn, primaryId } from './columns';

/** Every saved document. The highest version is the one in force. */
export const alertRuleVersions = pgTable(
  'alert_rule_versions',
  {
    ...ownedByApp,
    version: integer().notNull(),
    savedAt: instantColumn().notNull().default(NOW),
    savedBy: text(),
    rules: json().$type<AlertRule[]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.version] })],
);

/** One row for each app that has rules to run. Whoever holds its lock is the only writer of the app's alerts. */
export const alertWatches = pgTable(
  'alert_watches',
  {
    ...ownedByApp,
    rulesVersion: integer().notNull(),
    /** Events up to this one have been judged. */
    lastEventId: bigint({ mode: 'number' }).notNull(),
    /** Names the memory that made the last write. Any other is out of date, and leaves the app alone until the lease ends. */
    holder: uuid(),
    leasedUntil: instantColumn().notNull().default(NOW),
  },
  (table) => [primaryKey({ columns: [table.appId] })],
);

export const alertLatches = pgTable(
  'alert_latches',
  { ...ownedByApp, key: text().notNull(), at: instantColumn().notNull(), deviceId: deviceIdColumn() },
  (table) => [primaryKey({ columns: [table.appId, table.key] })],
);

export const alerts = pgTable(
  'alerts',
  {
    id: primaryId(),
    ...ownedByApp,
    zoneId: idColumn().notNull(),
    at: instantColumn().notNull(),
    acknowledgedAt: instantColumn(),
    type: text().$type<Alert['type']>().notNull(),
    style: text().$type<Alert['style']>().notNull(),
    title: text().notNull(),
    text: text().notNull(),
    ruleName: text().notNull(),
    zoneName: text().notNull(),
    deviceId: deviceIdColumn(),
    acknowledgedBy: text(),
    note: text(),
    incidentId: idColumn(),
    stale: boolean().notNull().default(false),
  },
  (table) => [
    index().on(table.appId, table.id),
    index().on(table.appId, table.at),
    index().on(table.incidentId),
  ],
);

/** Written by whoever runs the app's rules, but for the acknowledgement. */
export const incidents = pgTable(
  'incidents',
  {
    id: primaryId(),
    ...ownedByApp,
    zoneId: idColumn().notNull(),
    startedAt: instantColumn().notNull(),
    endedAt: instantColumn(),
    peakAt: instantColumn().notNull(),
    acknowledgedAt: instantColumn(),
    /** When the second recipients were told that nobody had acknowledged it. */
    escalatedAt: instantColumn(),
    peakCount: integer().notNull(),
    peakPeople: integer(),
    stale: boolean().notNull(),
    /** The `CompiledRule.key` of its rule. */
    ruleKey: text().notNull(),
    type: text().$type<Incident['type']>().notNull(),
    style: text().$type<Incident['style']>().notNull(),
    about: text().$type<Incident['about']>().notNull(),
    title: text().notNull(),
    text: text().notNull(),
    ruleName: text().notNull(),
    place: text().notNull(),
    deviceId: deviceIdColumn(),
    endReason: text().$type<Incident['endReason']>(),
    acknowledgedBy: text(),
    note: text(),
  },
  (table) => [
    index().on(table.appId, table.id),
    index().on(table.appId, table.endedAt),
    index('incidents_open_index')
      .on(table.appId, table.id)
      .where(sql`ended_at is null`),
  ],
);
