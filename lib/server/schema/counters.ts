import { doublePrecision, index, integer, pgTable, primaryKey, text, unique } from 'drizzle-orm/pg-core';
import { ownedByApp } from './apps';
import { idColumn, instantColumn, primaryId } from './columns';

/** The zones whose people are counted, each with its latest figure.  */
export const counters = pgTable(
  'counters',
  {
    ...ownedByApp,
    zoneId: idColumn().notNull(),
    at: instantColumn().notNull(),
    /** The usual time between its readings. */
    paceMs: doublePrecision(),
    people: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.zoneId] })],
);

/** A reading has a `count`, or `entered` and `exited`. One with neither marks where the counter was taken away. */
export const counterReadings = pgTable(
  'counter_readings',
  {
    id: primaryId(),
    ...ownedByApp,
    zoneId: idColumn().notNull(),
    at: instantColumn().notNull(),
    count: integer(),
    entered: integer(),
    exited: integer(),
    /** The zone's figure after it. A late reading changes this in those that follow. */
    people: integer(),
    counterId: text().notNull(),
  },
  (table) => [
    unique('counter_readings_once')
      .on(table.appId, table.zoneId, table.at, table.counterId, table.count, table.entered, table.exited)
      .nullsNotDistinct(),
    index().on(table.appId, table.at),
  ],
);
