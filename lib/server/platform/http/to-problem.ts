import type { Logger } from 'pino';
import {
  isDatabaseBusy,
  isDatabaseUnavailable,
  isOutOfConnections,
  isOutOfDisk,
  isQueryTooLong,
} from '../db/errors';
import { LONGEST_READ_SECONDS } from '../db/pools';
import { isDatabaseDiskFull } from '../disk';
import { Problem, diskIsFull, unavailable } from '../problem';

/** What to answer for anything that a route throws. */
export function toProblem(log: Logger, error: unknown, route: string): Problem {
  if (error instanceof Problem) return error;
  if (isQueryTooLong(error)) {
    const detail = `A query took too long and was stopped; a read may take ${LONGEST_READ_SECONDS} s. Ask for a shorter period or fewer items, or try again later.`;
    return new Problem(503, detail, { retryAfterSeconds: LONGEST_READ_SECONDS });
  }
  if (isDatabaseBusy(error))
    return unavailable(
      'The database is busy with earlier requests. Make fewer at once, or try again shortly.',
    );
  if (isOutOfConnections(error))
    return unavailable(
      'The database has too many connections. Try again in a moment; if it lasts, an admin must raise its limit or close some.',
    );
  // With no room for its log PostgreSQL stops altogether, and only the disk itself can say why.
  if (isOutOfDisk(error) || (isDatabaseUnavailable(error) && isDatabaseDiskFull())) return diskIsFull();
  if (isDatabaseUnavailable(error))
    return unavailable('The database is not answering. Try again in a moment.');
  // The route's pattern, not the path: some paths hold a key.
  log.error({ err: error, route }, 'A request failed');
  return new Problem(500, 'Something went wrong on the server. Its log has the details.');
}
