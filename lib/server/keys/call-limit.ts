import { RateLimiterMemory } from 'rate-limiter-flexible';
import { LIMITS } from '../../model/limits';
import { Problem } from '../http/problem';
import { type Services, perServer } from '../services';

const limiterOf = perServer(
  () => new RateLimiterMemory({ points: LIMITS.managementCallsPerSecond, duration: 1 }),
);

/** Counts one management call against its key. Each server counts for itself. */
export async function countCall(services: Services, keyId: string): Promise<void> {
  await limiterOf(services)
    .consume(keyId)
    .catch(() => {
      const detail = `A key may make ${LIMITS.managementCallsPerSecond} management calls a second. Wait, or use a bulk route.`;
      throw new Problem(429, detail, { retryAfterSeconds: 1 });
    });
}
