import { jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { LinkMail } from '../../model/people';
import { ROLES } from '../../model/permissions';
import { users } from './auth';
import { idColumn, instantColumn, primaryId } from './columns';

/** One-time links. With a `userId` the link resets that person's password; without, it creates a person. */
export const invitations = pgTable('invitations', {
  id: primaryId(),
  email: text().notNull(),
  role: text({ enum: ROLES }).notNull(),
  appIds: idColumn().array(),
  userId: text().references(() => users.id, { onDelete: 'cascade' }),
  /** Removing an admin withdraws the links that they made. */
  createdBy: text().references(() => users.id, { onDelete: 'cascade' }),
  tokenHash: text().notNull().unique(),
  expiresAt: instantColumn().notNull(),
  /** Null when it was not e-mailed. */
  mail: jsonb().$type<LinkMail>(),
});
