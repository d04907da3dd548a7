import { bigint, doublePrecision, index, integer, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { bytesColumn, deviceIdColumn, idColumn, primaryId } from './columns';

// The rollups, from which reports are made. All of it follows from `events` and `decisions`, and is written only
// while holding `lockRollups`. Times are epoch milliseconds.

/** Backups leave these out, and a server builds them again. */
export const ROLLUP_TABLES = ['history_cursors', 'history_devices', 'history_packs', 'history_days'];

const counter = () => bigint({ mode: 'number' }).notNull().default(0);

/** How far an app's rollups have come. */
export const historyCursors = pgTable(
  'history_cursors',
  {
    appId: idColumn().notNull(),
    /** The packs hold the rows from the first id to the last. */
    firstEventId: counter(),
    lastEventId: counter(),
    firstDecisionId: counter(),
    lastDecisionId: counter(),
    deviceCount: integer().notNull().default(0),
    /** How many there have been, so that a server can tell when the numbers that it remembers are out of date. */
    erasures: integer().notNull().default(0),
    /** The numbers of erased devices, which may still be in the packs after `purgedPackId`. */
    erased: integer().array().notNull().default([]),
    purgedPackId: counter(),
  },
  (table) => [primaryKey({ columns: [table.appId] })],
);

/** Numbers an app's devices from 0, so that figures about them can live in plain arrays. No number is used twice. */
export const historyDevices = pgTable(
  'history_devices',
  { appId: idColumn().notNull(), number: integer().notNull(), deviceId: deviceIdColumn().notNull() },
  (table) => [primaryKey({ columns: [table.appId, table.deviceId] })],
);

/** Some of the movements of one hour, or of a campaign's decisions of one day, in UTC. The columns are those of `Rows`. */
export const historyPacks = pgTable(
  'history_packs',
  {
    id: primaryId(),
    appId: idColumn().notNull(),
    /** A campaign's id, or 0 for movements. */
    source: integer().notNull(),
    size: integer().notNull(),
    start: doublePrecision().notNull(),
    /** No visit that ends here began before this. */
    earliest: doublePrecision().notNull(),
    firstId: counter(),
    keys: bytesColumn().notNull(),
    zones: bytesColumn().notNull(),
    devices: bytesColumn().notNull(),
    amounts: bytesColumn().notNull(),
    ids: bytesColumn().notNull(),
  },
  (table) => [index().on(table.appId, table.source, table.start), index().on(table.appId, table.id)],
);

/** The `Summary` of one past day on the app's calendar. It is deleted along with any change to the packs under it. */
export const historyDays = pgTable(
  'history_days',
  {
    appId: idColumn().notNull(),
    start: doublePrecision().notNull(),
    until: doublePrecision().notNull(),
    timeZone: text().notNull(),
    counts: bytesColumn().notNull(),
    dwellMs: bytesColumn().notNull(),
    visitors: bytesColumn().notNull(),
    carriedVisits: bytesColumn().notNull(),
    moves: bytesColumn().notNull(),
    carriedMoves: bytesColumn().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.start] })],
);
