import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import type { Database } from '../../platform/db/database';
import { networkOf } from '../../platform/http/client-address';
import { Problem } from '../../platform/problem';
import { hashToken } from '../secrets';

const WINDOW_SECONDS = 15 * 60;

/** The widest is far above the narrowest, so that a stranger at one address cannot lock a person out. */
const MOST_FAILURES = { pair: 10, network: 50, account: 100 };

/** For reset links, where every request counts, so that no one's inbox can be flooded. */
const MOST_REQUESTS = { 'reset-network': 20, 'reset-account': 3 };

function refuse(reason: unknown, what: string): never {
  if (!(reason instanceof RateLimiterRes)) throw reason;
  const retryAfterSeconds = Math.max(1, Math.ceil(reason.msBeforeNext / 1_000));
  const minutes = Math.ceil(retryAfterSeconds / 60);
  const detail = `Too many ${what}. Try again in ${minutes} minute${minutes > 1 ? 's' : ''}.`;
  throw new Problem(429, detail, { retryAfterSeconds });
}

function limitersOf(db: Database, most: Record<string, number>): RateLimiterPostgres[] {
  return Object.entries(most).map(
    ([keyPrefix, points]) =>
      new RateLimiterPostgres({
        storeClient: db.$client,
        storeType: 'pool',
        tableName: 'attempts',
        tableCreated: true,
        clearExpiredByTimeout: false,
        duration: WINDOW_SECONDS,
        keyPrefix,
        points,
      }),
  );
}

/**
 * Limits guesses at a password or a code, across all servers. An attempt is counted before it is made, so that
 * many at once gain nothing, and is given back if it succeeds.
 */
export type LimitAttempts = (
  guesser: { address: string; account: string },
  attempt: () => Promise<Response>,
) => Promise<Response>;

export function attemptLimiter(db: Database): LimitAttempts {
  const limiters = limitersOf(db, MOST_FAILURES);
  return async ({ address, account }, attempt) => {
    const network = networkOf(address);
    const keys: Record<string, string> = { pair: `${network} ${account}`, network, account };
    const counters = limiters.map((limiter) => ({ limiter, key: hashToken(keys[limiter.keyPrefix] ?? '') }));
    for (const { limiter, key } of counters)
      await limiter.consume(key).catch((reason: unknown) => refuse(reason, 'failed attempts'));
    const response = await attempt();
    if (response.ok) for (const { limiter, key } of counters) await limiter.reward(key);
    return response;
  };
}

/** Counts a request for a reset link, whether or not anyone has that account. */
export async function limitResets(db: Database, address: string, account: string): Promise<void> {
  for (const limiter of limitersOf(db, MOST_REQUESTS)) {
    const key = hashToken(limiter.keyPrefix === 'reset-account' ? account : networkOf(address));
    await limiter.consume(key).catch((reason: unknown) => refuse(reason, 'requests for a link'));
  }
}
