import { doublePrecision, index, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { ownedByApp } from './apps';
import { NOW, idColumn, instantColumn, primaryId } from './columns';

/** Where someone has moved a zone's count to. */
export const bubbles = pgTable(
  'bubbles',
  {
    ...ownedByApp,
    zoneId: idColumn().notNull(),
    lon: doublePrecision().notNull(),
    lat: doublePrecision().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.zoneId] })],
);

export const shareLinks = pgTable(
  'share_links',
  {
    id: primaryId(),
    ...ownedByApp,
    createdAt: instantColumn().notNull().default(NOW),
    name: text().notNull(),
    tokenHash: text().notNull().unique(),
    /** Null for every zone. */
    zoneIds: idColumn().array(),
    shows: text().$type<'counts' | 'words'>().notNull().default('counts'),
  },
  (table) => [index().on(table.appId)],
);
