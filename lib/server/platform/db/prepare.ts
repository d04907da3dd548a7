import { StartupError } from '../startup-error';
import { type Database, rowsOf, transaction } from './database';
import { beginMigrating, knownMigrations, migrateTo } from './migrations';
import { explainUnreachable, reasonOf } from './start-errors';

const OLDEST_POSTGRES = 15;
const TELL_EVERY_MS = 2_000;

/** Makes the first connection, and says in a sentence why the database cannot be used. */
export async function checkDatabase(db: Database, url: string): Promise<void> {
  const [row] = await rowsOf<{ major: number }>(
    db,
    `select current_setting('server_version_num')::int / 10000 as major`,
  ).catch((error: unknown) => Promise.reject(explainUnreachable(error, url)));
  if ((row?.major ?? 0) < OLDEST_POSTGRES) {
    throw new StartupError(
      `The database is PostgreSQL ${row?.major}, but ${OLDEST_POSTGRES} or later is needed.`,
    );
  }
}

/**
 * Brings the tables up to date, all the way or not at all. Servers that start together take turns. If it is slow,
 * `tell` is given a sentence every few seconds.
 */
export async function migrateDatabase(db: Database, tell: (message: string) => void): Promise<void> {
  const known = knownMigrations();
  const startedAt = performance.now();
  const seconds = (): number => Math.round((performance.now() - startedAt) / 1_000);
  let [doing, hasTold] = ['waiting for another server that is doing so', false];
  const timer = setInterval(() => {
    hasTold = true;
    tell(`Upgrading the tables, ${seconds()} s so far; stopping is safe. Now: ${doing}`);
  }, TELL_EVERY_MS);
  try {
    await transaction(db, async (tx) => {
      await beginMigrating(tx, known);
      await migrateTo(tx, known, (step) => (doing = step));
    });
  } catch (error) {
    throw error instanceof StartupError
      ? error
      : new StartupError(`Could not set up the tables: ${reasonOf(error)}.`);
  } finally {
    clearInterval(timer);
  }
  if (hasTold) tell(`The tables are up to date, after ${seconds()} s`);
}
