import { sql } from 'drizzle-orm';
import { boolean, check, pgTable, text } from 'drizzle-orm/pg-core';
import { bytesColumn } from './columns';

/** At most one row. Null stands for the default. */
export const branding = pgTable(
  'branding',
  {
    isOnly: boolean().primaryKey().default(true),
    name: text(),
    accentColor: text(),
    logo: bytesColumn(),
    logoBackdrop: text().$type<'light' | 'dark'>(),
    icon: bytesColumn(),
  },
  () => [check('branding_has_one_row', sql`is_only`)],
);
