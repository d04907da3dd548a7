import { bigint, boolean, index, integer, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { ROLES } from '../../model/permissions';
import { idColumn } from './columns';

const withZone = { withTimezone: true } as const;

const authColumns = () => ({
  id: text().primaryKey(),
  createdAt: timestamp(withZone).notNull().defaultNow(),
  updatedAt: timestamp(withZone).notNull().defaultNow(),
});

// better-auth dictates the columns of the next five tables, apart from those about a person's access and version.

export const users = pgTable('users', {
  ...authColumns(),
  name: text().notNull(),
  email: text().notNull().unique(),
  emailVerified: boolean().notNull().default(false),
  image: text(),
  role: text({ enum: ROLES }).notNull().default('viewer'),
  appIds: idColumn().array(),
  /** The identity provider gave the role, and so can take it away. */
  roleIsFromClaim: boolean().notNull().default(false),
  /** Until then their password works even where passwords are off. */
  recoveryUntil: timestamp(withZone),
  twoFactorEnabled: boolean().notNull().default(false),
  version: integer().notNull().default(1),
});

const owner = () =>
  text()
    .notNull()
    .references(() => users.id, { onDelete: 'cascade' });

export const sessions = pgTable(
  'sessions',
  {
    ...authColumns(),
    userId: owner(),
    token: text().notNull().unique(),
    expiresAt: timestamp(withZone).notNull(),
    ipAddress: text(),
    userAgent: text(),
  },
  (table) => [index().on(table.userId)],
);

export const accounts = pgTable(
  'accounts',
  {
    ...authColumns(),
    userId: owner(),
    accountId: text().notNull(),
    providerId: text().notNull(),
    password: text(),
    accessToken: text(),
    refreshToken: text(),
    idToken: text(),
    accessTokenExpiresAt: timestamp(withZone),
    refreshTokenExpiresAt: timestamp(withZone),
    scope: text(),
  },
  (table) => [index().on(table.userId)],
);

export const verifications = pgTable(
  'verifications',
  {
    ...authColumns(),
    identifier: text().notNull(),
    value: text().notNull(),
    expiresAt: timestamp(withZone).notNull(),
  },
  (table) => [index().on(table.identifier)],
);

export const twoFactors = pgTable(
  'two_factors',
  {
    id: text().primaryKey(),
    userId: owner(),
    secret: text().notNull(),
    backupCodes: text().notNull(),
    verified: boolean().notNull().default(true),
    failedVerificationCount: integer().notNull().default(0),
    lockedUntil: timestamp(withZone),
  },
  (table) => [index().on(table.userId)],
);

/** Recent failed attempts. rate-limiter-flexible dictates the columns and their order. */
export const attempts = pgTable('attempts', {
  key: text().primaryKey(),
  points: integer().notNull().default(0),
  expire: bigint({ mode: 'number' }),
});

/** Random values made on first use and shared by every server, so that none has to be configured. */
export const serverSecrets = pgTable('server_secrets', {
  name: text().primaryKey(),
  value: text().notNull(),
});
