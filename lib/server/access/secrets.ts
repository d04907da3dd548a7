import { hash, randomBytes } from 'node:crypto';
import { eq } from 'drizzle-orm';
import type { Db } from '../platform/db/database';
import { serverSecrets } from '../schema/auth';

/** 192 random bits, in characters that survive a URL and a double click. */
export function randomToken(): string {
  return randomBytes(24).toString('hex');
}

/** Tokens are long and random, so a fast hash with no salt is enough to make a stolen table useless. */
export function hashToken(token: string): string {
  return hash('sha256', token);
}

export async function serverSecret(db: Db, name: string): Promise<string> {
  await db.insert(serverSecrets).values({ name, value: randomToken() }).onConflictDoNothing();
  const [secret] = await db.select().from(serverSecrets).where(eq(serverSecrets.name, name));
  if (!secret) throw new Error(`Expected the secret "${name}" to exist`);
  return secret.value;
}
