import { index, integer, json, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { ownedByApp } from './apps';
import { NOW, idColumn, instantColumn, primaryId } from './columns';

/** An import or a bulk edit, kept so that it can be undone. */
export const imports = pgTable(
  'imports',
  {
    id: primaryId(),
    ...ownedByApp,
    createdAt: instantColumn().notNull().default(NOW),
    kind: text().$type<'zone' | 'beacon' | 'device'>().notNull(),
    source: text().$type<'file' | 'bulk'>().notNull(),
    filename: text(),
    actorName: text(),
    created: integer().notNull(),
    changed: integer().notNull(),
    deleted: integer().notNull(),
    /** The zones that the file listed, changed or not. They tell which ones a later file lacks. */
    listedIds: idColumn().array().notNull(),
    undoneAt: instantColumn(),
  },
  (table) => [index().on(table.appId, table.id)],
);

/** What it did to one thing. `before` and `after` hold only the fields that changed. */
export const importSteps = pgTable(
  'import_steps',
  {
    ...ownedByApp,
    importId: idColumn()
      .notNull()
      .references(() => imports.id, { onDelete: 'cascade' }),
    kind: text().notNull(),
    itemId: idColumn().notNull(),
    /** Null for a thing that it created. */
    before: json().$type<Record<string, unknown>>(),
    /** Null for a thing that it deleted, and only a digest for one that it created. */
    after: json().$type<Record<string, unknown>>(),
  },
  (table) => [primaryKey({ columns: [table.importId, table.kind, table.itemId] })],
);
