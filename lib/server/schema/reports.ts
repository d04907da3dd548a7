import { date, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { ownedByApp } from './apps';
import { users } from './auth';

/** The people who have asked for an app's weekly report by e-mail. */
export const reportSubscriptions = pgTable(
  'report_subscriptions',
  {
    ...ownedByApp,
    userId: text()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    /** No report is owed for a week that ends on or before this day. It moves as the e-mail is queued. */
    settledTo: date({ mode: 'string' }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.userId] })],
);
