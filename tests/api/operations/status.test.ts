import { expect, onTestFinished, test } from 'vitest';
import { circle } from '../../support/places';
import { lockTable, query, refusalOf, report } from '../platform/support';
import { useServer } from '../support/server';

const server = useServer();

test('the status counts what waits in each queue, and says what it cannot know', async () => {
  const [admin, app] = [await server.admin(), await server.createApp()];
  await report(app, 'phone');
  const hook = (enabled) => app.post('/webhooks', { name: 'Hook', url: `${server.url}/nowhere`, enabled });
  const [on, off] = [await hook(true), await hook(false)];
  // None is due, or else it is leased, so that the dispatcher leaves them be.
  await server.sql(
    `insert into webhook_messages (app_id, webhook_id, url, type, tries, queued_at, next_attempt_at, leased_until, payload, attempts)
     select $1, hook, url, type, tries, now() - age::interval, now() + due::interval, now() + interval '1 h', '{}',
       '[{"status": 500, "detail": "Oops"}]'
     from (values ($2::bigint, null, 'zone.enter', 3, '1 h', '1 h'), ($3, null, 'zone.enter', 3, '9 h', '1 h'),
       (null, 'mail:', 'mail', 1, '1 s', '1 h'), (null, 'mail:', 'mail', 0, '1 s', '0 s'),
       (null, 'push:fcm', 'push', 0, '9 h', '-1 s'), (null, 'push:fcm', 'push', 0, '9 h', '1 h')
     ) given (hook, url, type, tries, age, due)`,
    [app.id, on.id, off.id],
  );
  const status = await admin.get('/status');
  expect(status).toMatchObject({
    database: {
      facts: { isEmbedded: false, version: expect.stringMatching(/^\d+\.\d+$/), isReadOnly: false },
    },
    databaseDisk: { state: 'unknown', facts: null },
    backupDisk: null,
    backups: { state: 'warning', advice: expect.stringContaining('BACKUP_DIR'), facts: null },
    ingest: { state: 'ok' },
    push: { state: 'ok', facts: { waiting: 1, failing: 0, lastFailure: null } },
    mail: { state: 'warning', facts: { waiting: 2, failing: 1 } },
    webhooks: {
      state: 'wrong',
      facts: { waiting: 1, lastFailure: { appId: app.id, detail: 'HTTP 500: Oops' } },
    },
  });
  expect(status.ingest.facts.observationsPerSecond).toBeGreaterThan(0);
  expect((await admin.send('POST', '/backups')).status).toBe(409);

  const unlock = await lockTable(server.env.DATABASE_URL, 'webhook_messages');
  expect(await admin.get('/status').finally(unlock)).toMatchObject({
    database: { facts: { isEmbedded: false } },
    mail: { state: 'unknown', facts: null },
  });
});

test('a database that is out of disk or connections is named in a 503, and what it refused can be sent again', async () => {
  const [admin, app, url] = [await server.admin(), await server.createApp(), server.env.DATABASE_URL];
  await app.post('/zones', { name: 'Gate', fences: [circle()] });
  await report(app, 'before');
  const refuseWith = (code: string) =>
    query(
      url,
      `create or replace function refuse() returns trigger language plpgsql as $$ begin raise sqlstate '${code}'; end $$;
       create or replace trigger refuse before insert on commit_log for each row execute function refuse();
       create or replace trigger refuse before insert on zones for each row execute function refuse()`,
    );
  const mend = () => query(url, 'drop function if exists refuse cascade');
  onTestFinished(mend);
  for (const [code, words] of [
    ['53300', 'too many connections'],
    ['53100', 'disk is full'],
  ]) {
    await refuseWith(code);
    const refusal = [503, true, expect.stringContaining(words)];
    expect(refusalOf(await report(app, 'during'))).toEqual(refusal);
    expect(refusalOf(await app.send('POST', '/zones', { name: 'Bar', fences: [circle()] }))).toEqual(refusal);
  }
  expect(await admin.get('/status')).toMatchObject({
    databaseDisk: { state: 'wrong', problem: 'The database’s disk is full' },
    ingest: { facts: { refusedRequests: 2 } },
  });
  await mend();
  expect((await report(app, 'during')).status).toBe(200);
  expect((await app.all('/events')).map(({ deviceId }) => deviceId).sort()).toEqual(['before', 'during']);
});
