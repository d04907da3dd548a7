/** The SQLSTATE or system code of an error, through drizzle's wrapping. */
export function errorCode(error: unknown): string {
  if (!(error instanceof Error)) return '';
  return 'code' in error && typeof error.code === 'string' ? error.code : errorCode(error.cause);
}

const POOL_TIMEOUT = /timeout exceeded when trying to connect/;

export class DatabaseSilent extends Error {
  readonly code = 'ETIMEDOUT';
  override message = 'the database is not answering';
}

export class DatabaseBusy extends Error {
  override message = 'no connection to the database came free in time';
}

/** The database answers, but the query found no connection to run on. */
export function isDatabaseBusy(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error instanceof DatabaseBusy || POOL_TIMEOUT.test(error.message) || isDatabaseBusy(error.cause);
}

export function isQueryTooLong(error: unknown): boolean {
  return errorCode(error) === '57014';
}

export function isOutOfDisk(error: unknown): boolean {
  return errorCode(error) === '53100';
}

export function isOutOfConnections(error: unknown): boolean {
  return errorCode(error) === '53300';
}

/** Lost or refused connections, a server that is starting or stopping, exhausted resources, and deadlocks. */
const PASSING_CODES =
  /^(08|25P03|53|57P|40)|^(ECONN|EPIPE|ETIMEDOUT|ENOENT|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)/;
const PASSING_MESSAGES = /Connection terminated|is not queryable/;

/** Whether the same call may well succeed later. */
export function isDatabaseUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    PASSING_CODES.test(errorCode(error)) ||
    PASSING_MESSAGES.test(error.message) ||
    isDatabaseBusy(error) ||
    isDatabaseUnavailable(error.cause)
  );
}
