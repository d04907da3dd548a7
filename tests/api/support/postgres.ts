import { mkdtemp, rm } from 'node:fs/promises';
import path from 'node:path';
import { connect } from '@/lib/server/platform/db/database';
import { migrateDatabase } from '@/lib/server/platform/db/prepare';
import { startEmbeddedPostgres } from '@/lib/server/platform/embedded';
import { scratchRoot } from '@/scripts/scratch-root.js';

/** Copying a database that has its tables is quicker than migrating each file's own. */
async function makeTemplate(address: string) {
  const url = new URL(address);
  const admin = connect(address, { max: 1 });
  await admin.$client.query('create database migrated').finally(() => admin.$client.end());
  url.pathname = '/migrated';
  const db = connect(url.href, { max: 1 });
  await migrateDatabase(db, console.log).finally(() => db.$client.end());
}

/** One real PostgreSQL for the whole run. Each test file makes its own database in it. */
export default async function setup(project) {
  const folder = await mkdtemp(path.join(scratchRoot(), 'hereabouts-test-'));
  const postgres = await startEmbeddedPostgres(folder);
  await makeTemplate(postgres.url);
  project.provide('postgresUrl', postgres.url);
  return async () => {
    await postgres.stop();
    await rm(folder, { recursive: true, force: true });
  };
}
