import { doublePrecision, index, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { PlanFile } from '../../model/import';
import type { VenueFloor } from '../../model/venue';
import { ownedByApp } from './apps';
import { NOW, bytesColumn, instantColumn, primaryId } from './columns';
import { editable } from './editable';

export const venues = pgTable(
  'venues',
  {
    ...editable.columns,
    floors: jsonb().$type<VenueFloor[]>().notNull(),
    peoplePerDevice: doublePrecision(),
  },
  (table) => [index().on(table.appId, table.id)],
);

/** In the database, so that every server has them and a backup holds them. A row never changes. */
export const planFiles = pgTable(
  'plan_files',
  {
    id: primaryId(),
    ...ownedByApp,
    createdAt: instantColumn().notNull().default(NOW),
    type: text().$type<PlanFile['type']>().notNull(),
    contentType: text().notNull(),
    content: bytesColumn().notNull(),
  },
  (table) => [index().on(table.appId)],
);
