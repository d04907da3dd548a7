import { and, desc, eq, gt, isNull, or } from 'drizzle-orm';
import type { KeyKind } from '../../model/app';
import { hashToken, randomToken } from '../auth/secrets';
import { NOW } from '../db/columns';
import type { Db } from '../db/database';
import { keys } from './tables';

const PREFIXES: Record<KeyKind, string> = { public: 'ha_pk_', secret: 'ha_sk_', read: 'ha_rk_' };

export const isInForce = or(isNull(keys.expiresAt), gt(keys.expiresAt, NOW));

/** Returns the key itself, which for a secret or read-only one is never seen again. */
export async function createKey(db: Db, appId: string, kind: KeyKind, name: string): Promise<string> {
  const token = PREFIXES[kind] + randomToken();
  const shown = kind === 'public' ? token : `${PREFIXES[kind]}…${token.slice(-4)}`;
  await db.insert(keys).values({ appId, kind, name, hash: hashToken(token), shown });
  return token;
}

/** The app's newest public key that is in force. */
export async function publicKeyOf(db: Db, appId: string): Promise<string | null> {
  const [key] = await db
    .select({ shown: keys.shown })
    .from(keys)
    .where(and(eq(keys.appId, appId), eq(keys.kind, 'public'), isInForce))
    .orderBy(desc(keys.id))
    .limit(1);
  return key?.shown ?? null;
}
