import { createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import copyStreams from 'pg-copy-streams';
import { type Database, type Tx, commit, rowsOf, withConnection } from '../../platform/db/database';
import { errorCode } from '../../platform/db/errors';
import { appliedMigrations, areKnown, knownMigrations } from '../../platform/db/migrations';
import { ownSchema } from '../../platform/db/own-tables';
import { StartupError } from '../../platform/startup-error';
import { ROLLUP_TABLES } from '../../schema/history';
import { COPY_SETTINGS, copyTarget } from './copy';
import { END_OF_TABLE, FORMAT_VERSION, type Header, MAGIC, frame } from './format';
import { checkBackup } from './open-backup';

/** Rollups are built again, and a restored database has had no backup or export yet. */
const LEFT_OUT = [...ROLLUP_TABLES, 'backup_state', 'export_state'];

async function readHeader(tx: Tx): Promise<Header> {
  const known = knownMigrations();
  const migrations = await appliedMigrations(tx, known);
  if (migrations.length === 0)
    throw new StartupError('This database holds nothing of Hereabouts; check DATA_DIR or DATABASE_URL.');
  if (!areKnown(migrations, known))
    throw new StartupError(
      'This database belongs to a newer release of Hereabouts; back it up with that release.',
    );
  const tables = ownSchema(migrations.length).tables.filter(({ name }) => !LEFT_OUT.includes(name));
  const named = tables.flatMap(({ name, columns }) =>
    columns.map((column) => ({ table: name, column: column.name })),
  );
  // Sequences are outside the snapshot, but they only rise, so a value read now is past every id in it.
  const sequences = await rowsOf<Header['sequences'][number]>(
    tx,
    `select * from (
       select named.*, pg_sequence_last_value(pg_get_serial_sequence(quote_ident("table"), "column")) as value
       from json_to_recordset($1) named ("table" text, "column" text)) found where value is not null`,
    [JSON.stringify(named)],
  );
  return {
    format: FORMAT_VERSION,
    createdAt: new Date().toISOString(),
    migrations,
    tables: tables.map(({ name, columns }) => ({ name, columns: columns.map((column) => column.name) })),
    sequences,
  };
}

async function* contents(tx: Tx, header: Header): AsyncIterable<Buffer> {
  yield Buffer.concat([MAGIC, frame(Buffer.from(JSON.stringify(header)))]);
  for (const table of header.tables) {
    const rows = tx.$client.query(copyStreams.to(`${copyTarget(table)} to stdout`));
    // If the file cannot be written, the rest is read and dropped: the connection can do nothing else until then.
    try {
      for await (const chunk of rows.iterator({ destroyOnReturn: false })) yield frame(chunk as Buffer);
    } finally {
      rows.resume();
    }
    yield END_OF_TABLE;
  }
}

/** A rename outlasts a power cut only once its folder is on disk. Some network file systems cannot say. */
async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder);
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'EPERM', 'EACCES', 'EISDIR'].includes(errorCode(error))) throw error;
  }
}

/**
 * Copies the tables as they stood at one moment, on a connection that is in no transaction. The file appears only once
 * it is whole, on disk and read back.
 */
export async function writeBackupOn(tx: Tx, file: string, signal?: AbortSignal): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await tx.$client.query(`begin isolation level repeatable read, read only; ${COPY_SETTINGS}`);
    const header = await readHeader(tx);
    const out = createWriteStream(partial, { mode: 0o600, flags: 'wx', flush: true });
    await pipeline(contents(tx, header), createGzip({ level: 3 }), out, { signal });
    await commit(tx);
    await checkBackup(partial, signal).catch((error: unknown) => {
      throw error instanceof StartupError ? new Error('the file was damaged when it was read back') : error;
    });
    await rename(partial, file);
    await syncFolder(path.dirname(file));
  } finally {
    await rm(partial, { force: true });
  }
}

export function writeBackup(db: Database, file: string): Promise<void> {
  return withConnection(db, (tx) => writeBackupOn(tx, file));
}
