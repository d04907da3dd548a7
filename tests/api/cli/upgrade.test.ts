import { readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { openBackup } from '@/lib/server/operations/backup/open-backup';
import { restoreBackup } from '@/lib/server/operations/backup/restore-backup';
import { connect } from '@/lib/server/platform/db/database';
import { startEmbeddedPostgres } from '@/lib/server/platform/embedded';
import { query } from '../platform/support';
import { FACTS, readFixture } from '../release/fixtures';
import { buildAsReleased } from '../release/released-data';
import { createDatabase } from '../support/server';
import { useCommand } from './command';

const { scratch, run, start } = useCommand();

const CONTENTS = `select (select json_agg(name order by id) from zones) as zones,
  (select json_agg(email order by id) from users) as people, (select count(*)::int from events) as events`;

test(
  'a released embedded database is upgraded only after a backup of it as it was, which restores',
  { timeout: 120_000 },
  async () => {
    const DATA_DIR = path.join(scratch, 'data');
    const postgres = await startEmbeddedPostgres(DATA_DIR);
    onTestFinished(() => postgres.stop());
    await buildAsReleased(postgres.url, gunzipSync(readFixture('all.backup')));
    // No server is to call the receivers that the release's data names.
    await query(
      postgres.url,
      'delete from webhook_messages; delete from webhooks; update apps set archived = true',
    );
    const contents = await query(postgres.url, CONTENTS);
    expect(contents[0].events).toBeGreaterThan(0);

    const BACKUP_DIR = path.join(scratch, 'file');
    writeFileSync(BACKUP_DIR, '');
    expect(await run(['app', 'create', 'Shops'], { DATA_DIR, BACKUP_DIR })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/was not upgraded.*part of that path is a file.*set BACKUP_DIR/),
    });
    expect(await query(postgres.url, `select to_regclass('hereabouts_migrations') as log`)).toEqual([
      { log: null },
    ]);
    await postgres.stop();

    const server = await start({ DATA_DIR, LOG_LEVEL: 'silent' });
    expect((await run(['app', 'create', 'Shops'], { DATA_DIR })).stderr).toBe('');
    const { stderr } = await server.signalGroup('SIGTERM');
    const names = readdirSync(DATA_DIR).filter((name) => name.includes('.backup'));
    expect(names).toEqual([expect.stringMatching(/-before-upgrade-from-\d+\.backup$/)]);
    const file = path.join(DATA_DIR, names[0]);
    expect(stderr).toContain(file);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(await openBackup(file, async ({ migrations }) => migrations)).toEqual(
      FACTS.migrations.map(({ hash }) => hash),
    );

    const url = await createDatabase();
    const db = connect(url, { max: 1 });
    await restoreBackup(db, file).finally(() => db.$client.end());
    expect(await query(url, CONTENTS)).toEqual(contents);
  },
);
