import { type MigrationMeta, readMigrationFiles } from 'drizzle-orm/migrator';
import { StartupError } from '../startup-error';
import { type Tx, rowsOf } from './database';
import { MIGRATIONS_FOLDER } from './own-tables';

// Drizzle's migrator skips whatever is older than the newest row in its log, which every Drizzle app on a database
// shares. Nor can it stop halfway inside a caller's transaction, as a restore must.

const LOG = 'public.hereabouts_migrations';

/** Where release 0.1 logged its migrations. */
const SHARED_LOG = 'drizzle.__drizzle_migrations';

/** Whoever holds this advisory lock is the only one to change the tables. */
export const MIGRATION_LOCK = `hashtext('hereabouts migrations')`;

export function knownMigrations(folder = MIGRATIONS_FOLDER): MigrationMeta[] {
  return readMigrationFiles({ migrationsFolder: folder });
}

export function areKnown(hashes: string[], known: MigrationMeta[]): boolean {
  return hashes.every((hash, index) => known[index]?.hash === hash);
}

/** The shared log may belong to a role whose schema we may not even name. It then holds nothing of ours. */
async function sharedLogIsReadable(tx: Tx): Promise<boolean> {
  const found = await rowsOf(
    tx,
    `select from pg_class join pg_namespace on pg_namespace.oid = relnamespace where nspname || '.' || relname = $1
     and has_schema_privilege(relnamespace, 'usage') and has_table_privilege(pg_class.oid, 'select')`,
    [SHARED_LOG],
  );
  return found.length > 0;
}

async function hasOwnLog(tx: Tx): Promise<boolean> {
  return (await rowsOf(tx, 'select where to_regclass($1) is not null', [LOG])).length > 0;
}

/** The hashes of our migrations that the database has had, in order. It changes nothing. */
export async function appliedMigrations(tx: Tx, known: MigrationMeta[]): Promise<string[]> {
  const hashesOf = async (sql: string): Promise<string[]> =>
    (await rowsOf<{ hash: string }>(tx, sql)).map(({ hash }) => hash);
  if (await hasOwnLog(tx)) return hashesOf(`select hash from ${LOG} order by number`);
  const shared = (await sharedLogIsReadable(tx)) ? await hashesOf(`select hash from ${SHARED_LOG}`) : [];
  const missing = known.findIndex(({ hash }) => !shared.includes(hash));
  return known.slice(0, missing < 0 ? undefined : missing).map(({ hash }) => hash);
}

async function record(tx: Tx, number: number, hash: string): Promise<void> {
  await tx.$client.query(`insert into ${LOG} (number, hash) values ($1, $2)`, [number, hash]);
}

/** Takes the turn to migrate until the transaction ends, and gives the number of migrations that have been applied. */
export async function beginMigrating(tx: Tx, known: MigrationMeta[]): Promise<number> {
  await tx.$client.query(`set transaction isolation level read committed; set local statement_timeout = 0;
    set local lock_timeout = 0; select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  const applied = await appliedMigrations(tx, known);
  if (!areKnown(applied, known))
    throw new StartupError('This database belongs to a newer release of Hereabouts; use that release.');
  if (await hasOwnLog(tx)) return applied.length;
  await tx.$client.query(`create table ${LOG} (
    number int primary key, hash text not null, applied_at timestamptz not null default now())`);
  for (const [number, hash] of applied.entries()) await record(tx, number, hash);
  // Left there, our rows would make another app skip those of its migrations that are older.
  if (applied.length > 0) await tx.$client.query(`delete from ${SHARED_LOG} where hash = any($1)`, [applied]);
  return applied.length;
}

/** Applies those of `wanted` that the database lacks. Call `beginMigrating` first. */
export async function migrateTo(
  tx: Tx,
  wanted: MigrationMeta[],
  onStep?: (doing: string) => void,
): Promise<void> {
  const applied = await appliedMigrations(tx, wanted);
  for (const [number, { sql, hash }] of [...wanted.entries()].slice(applied.length)) {
    for (const statement of sql) {
      const gist = statement
        .replace(/^\s*--.*$/gm, '')
        .replace(/\s+/g, ' ')
        .trim()
        .slice(0, 80);
      onStep?.(`step ${number - applied.length + 1} of ${wanted.length - applied.length}, ${gist}`);
      await tx.$client.query(statement);
    }
    await record(tx, number, hash);
  }
}

/** For when the tables have been dropped. */
export async function forgetMigrations(tx: Tx): Promise<void> {
  await tx.$client.query(`delete from ${LOG}`);
}
