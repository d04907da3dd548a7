import { index, jsonb, pgTable } from 'drizzle-orm/pg-core';
import type { VenueFloor } from '../../model/venue';
import { editable } from '../config/columns';

export const venues = pgTable(
  'venues',
  { ...editable.columns, floors: jsonb().$type<VenueFloor[]>().notNull() },
  (table) => [index().on(table.appId, table.id)],
);
