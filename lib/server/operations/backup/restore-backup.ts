import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { type Database, type Tx, rowsOf, transaction } from '../../platform/db/database';
import { errorCode } from '../../platform/db/errors';
import {
  areKnown,
  beginMigrating,
  forgetMigrations,
  knownMigrations,
  migrateTo,
} from '../../platform/db/migrations';
import { MIGRATIONS_FOLDER, ownSchema } from '../../platform/db/own-tables';
import { StartupError } from '../../platform/startup-error';
import { COPY_SETTINGS, copyTarget } from './copy';
import { type FrameReader, type Header, damaged } from './format';
import { NEWER, openBackup } from './open-backup';

/** A database on which a server has only been started, with no app and no admin, counts as empty. */
async function clearUnused(tx: Tx, migrationCount: number, folder: string): Promise<void> {
  const { tables, enums } = ownSchema(migrationCount, folder);
  if (tables.length === 0) return;
  const isUsed = async (): Promise<boolean> =>
    (await rowsOf(tx, 'select from apps union all select from users limit 1')).length > 0;
  // Asked again under the lock, so that a server in use is never made to wait for it.
  if ((await isUsed()) || (await tx.$client.query('lock table apps, users').then(isUsed)))
    throw new StartupError(
      'This database already has apps or people in it; restore into a new DATA_DIR or an empty database.',
    );
  await tx.$client.query(`drop table ${tables.map(({ name }) => pg.escapeIdentifier(name)).join()}`);
  for (const name of enums) await tx.$client.query(`drop type ${pg.escapeIdentifier(name)}`);
  await forgetMigrations(tx);
}

async function loadTables(tx: Tx, { tables, sequences }: Header, reader: FrameReader): Promise<void> {
  const names = tables.map(({ name }) => pg.escapeIdentifier(name));
  // With the foreign keys off, tables load in any order, and each key is checked once instead of row by row.
  const keys = await rowsOf<{ off: string; on: string }>(
    tx,
    `select format('alter table %s drop constraint %I', conrelid::regclass, conname) as off,
       format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as on
     from pg_constraint where contype = 'f' and conrelid = any($1::regclass[])`,
    [names],
  );
  for (const key of keys) await tx.$client.query(key.off);
  await tx.$client.query(`truncate ${names.join()}`);
  for (const table of tables) {
    const rows = tx.$client.query(copyStreams.from(`${copyTarget(table)} from stdin`));
    await pipeline(reader.table(), rows).catch((error: unknown) => {
      // Rows that the database cannot read, or that break its rules, are not those that it wrote.
      throw /^2[23]/.test(errorCode(error)) ? damaged() : error;
    });
  }
  await reader.end();
  for (const key of keys) await tx.$client.query(key.on);
  for (const { table, column, value } of sequences)
    await tx.$client.query('select setval(pg_get_serial_sequence(quote_ident($1), $2), $3)', [
      table,
      column,
      value,
    ]);
  await tx.$client.query(`analyze ${names.join()}`);
}

/**
 * Builds the tables as they were when the backup was made, loads them, and then migrates the rest of the way, all in
 * one transaction. Returns when the backup was made.
 */
export function restoreBackup(
  db: Database,
  file: string,
  migrationsFolder = MIGRATIONS_FOLDER,
): Promise<string> {
  return openBackup(file, async (header, reader) => {
    const known = knownMigrations(migrationsFolder);
    if (!areKnown(header.migrations, known)) throw new StartupError(NEWER);
    await transaction(db, async (tx) => {
      await tx.$client.query(COPY_SETTINGS);
      await clearUnused(tx, await beginMigrating(tx, known), migrationsFolder);
      await migrateTo(tx, known.slice(0, header.migrations.length));
      await loadTables(tx, header, reader);
      await migrateTo(tx, known);
    });
    return header.createdAt;
  });
}
