import pg from 'pg';
import { reachDatabase } from '../../../lib/server/platform/embedded';
import { readSettings } from '../../../lib/server/platform/settings';

/** Runs a statement on a running server's database, to age rows in place of waiting. */
export async function runSql(server: { dataDir: string }, text: string, values: unknown[]) {
  const database = await reachDatabase(readSettings({ DATA_DIR: server.dataDir }));
  const client = new pg.Client(database.url);
  await client.connect();
  try {
    await client.query(text, values);
  } finally {
    await client.end();
    await database.stop();
  }
}
