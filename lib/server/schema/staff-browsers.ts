import { sql } from 'drizzle-orm';
import { index, jsonb, pgTable, text, unique } from 'drizzle-orm/pg-core';
import type { WebAddress } from '../../model/push';
import { ownedByApp } from './apps';
import { sessions } from './auth';
import { primaryId } from './columns';

/** Browsers that are pushed an app's incidents. Each goes with its sign-in, so whatever signs a person out stops it. */
export const staffBrowsers = pgTable(
  'staff_browsers',
  {
    id: primaryId(),
    ...ownedByApp,
    sessionId: text()
      .notNull()
      .references(() => sessions.id, { onDelete: 'cascade' }),
    address: jsonb().$type<WebAddress>().notNull(),
  },
  (table) => [unique().on(table.appId, table.sessionId), index().on(table.sessionId)],
);

/** Of a row of `sessions`. Such a sign-in is kept after it expires, so that alerts do not stop unnoticed. */
export const IS_PUSHED_TO = sql`${sessions.id} in (select session_id from staff_browsers)`;
