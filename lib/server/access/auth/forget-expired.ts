import { and, lt, not } from 'drizzle-orm';
import type { Logger } from 'pino';
import { MINUTE_MS } from '../../../model/time';
import type { Db } from '../../platform/db/database';
import { type Stop, repeat } from '../../platform/jobs';
import { attempts, sessions, verifications } from '../../schema/auth';
import { NOW } from '../../schema/columns';
import { IS_PUSHED_TO } from '../../schema/staff-browsers';

/** Sign-ins hold people's addresses, and any stranger can add attempts, so neither may pile up. */
export async function forgetExpired(db: Db): Promise<void> {
  await db.delete(sessions).where(and(lt(sessions.expiresAt, NOW), not(IS_PUSHED_TO)));
  await db.delete(verifications).where(lt(verifications.expiresAt, NOW));
  await db.delete(attempts).where(lt(attempts.expire, Date.now()));
}

export function startForgetting(db: Db, log: Logger): Stop {
  return repeat(log, 'expired sign-ins', 15 * MINUTE_MS, () => forgetExpired(db)).stop;
}
