import { json, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { LonLat } from '../../model/fence';
import { ownedByApp } from './apps';

/** Where the addresses of store lists were found or put, so that none is looked up twice. */
export const addresses = pgTable(
  'addresses',
  {
    ...ownedByApp,
    /** The address without its case and punctuation. */
    key: text().notNull(),
    position: json().$type<LonLat>().notNull(),
    found: text(),
    /** Null for a sure match, and once a person has placed it. */
    doubt: text(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.key] })],
);
