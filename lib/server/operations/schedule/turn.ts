import { type Database, type Tx, rowsOf, withConnection } from '../../platform/db/database';

interface Turn {
  /** The key of an advisory lock, as SQL. */
  lock: string;
  /** Otherwise nothing is done, and the result is null, while another has the turn. */
  waits?: boolean;
  signal?: AbortSignal;
}

/**
 * Lends a connection that holds a lock. Unlike `alone`, it leaves `work` to open its own transactions, as a backup must
 * for its snapshot. A process that dies frees the lock with its connection.
 */
export function inTurn<Result>(
  db: Database,
  { lock, waits, signal }: Turn,
  work: (tx: Tx) => Promise<Result>,
): Promise<Result | null> {
  return withConnection(db, async (tx) => {
    const take = waits
      ? `select from pg_advisory_lock(${lock})`
      : `select where pg_try_advisory_lock(${lock})`;
    if ((await rowsOf(tx, take)).length === 0) return null;
    // Nothing else stops a COPY before the end of its table.
    const cut = (): void => void tx.$client.connection.stream.destroy();
    signal?.addEventListener('abort', cut);
    try {
      return await work(tx);
    } catch (error) {
      await tx.$client.query('rollback').catch(cut);
      throw error;
    } finally {
      await tx.$client.query(`select pg_advisory_unlock(${lock})`).catch(cut);
      signal?.removeEventListener('abort', cut);
    }
  });
}
