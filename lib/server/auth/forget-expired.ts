import { lt } from 'drizzle-orm';
import { MINUTE_MS } from '../../model/time';
import { NOW } from '../db/columns';
import type { Db } from '../db/database';
import type { Stop } from '../feature';
import { repeat } from '../jobs/repeat';
import type { Services } from '../services';
import { attempts, sessions, verifications } from './tables';

/** Sign-ins hold people's addresses, and any stranger can add attempts, so neither may pile up. */
export async function forgetExpired(db: Db): Promise<void> {
  await db.delete(sessions).where(lt(sessions.expiresAt, NOW));
  await db.delete(verifications).where(lt(verifications.expiresAt, NOW));
  await db.delete(attempts).where(lt(attempts.expire, Date.now()));
}

export function startForgetting({ db, log }: Services): Stop {
  return repeat(log, 'expired sign-ins', 15 * MINUTE_MS, () => forgetExpired(db)).stop;
}
