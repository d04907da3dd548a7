import { randomUUID } from 'node:crypto';
import { hashPassword } from 'better-auth/crypto';
import { and, eq } from 'drizzle-orm';
import type { Db, Tx } from '../../platform/db/database';
import { accounts, sessions, twoFactors, users, verifications } from '../../schema/auth';
import { invitations } from '../../schema/invitations';
import { PASSWORD } from './methods';

export async function spendResetLinks(db: Db, userId: string): Promise<void> {
  await db.delete(invitations).where(eq(invitations.userId, userId));
}

/** Also ends the person's sign-ins, finished or half-way, and spends any link that could reset it again. */
export async function setPassword(tx: Tx, userId: string, password: string): Promise<void> {
  await tx.delete(accounts).where(and(eq(accounts.userId, userId), eq(accounts.providerId, PASSWORD)));
  await tx.insert(accounts).values({
    id: randomUUID(),
    userId,
    accountId: userId,
    providerId: PASSWORD,
    password: await hashPassword(password),
  });
  await tx.delete(sessions).where(eq(sessions.userId, userId));
  await tx.delete(verifications).where(eq(verifications.value, userId));
  await spendResetLinks(tx, userId);
}

export async function turnOffTwoFactor(tx: Tx, userId: string): Promise<void> {
  await tx.delete(twoFactors).where(eq(twoFactors.userId, userId));
  await tx.update(users).set({ twoFactorEnabled: false }).where(eq(users.id, userId));
}
