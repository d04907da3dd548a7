import { eq } from 'drizzle-orm';
import { recordChanges } from '../../access/audit/record';
import type { Editor } from '../../access/editor';
import { getApp } from '../../catalog/apps/queries';
import { updateApp } from '../../catalog/apps/update-app';
import type { Bus } from '../../platform/db/bus';
import { type Database, transaction } from '../../platform/db/database';
import { tablesWith } from '../../platform/db/own-tables';
import type { Call } from '../../platform/http/route';
import { invalid } from '../../platform/problem';
import { lockRollups } from '../../reports/history/cursor';
import { apps } from '../../schema/apps';
import type { Ingest } from '../../tracking/ingest/ingest';

interface Needs {
  db: Database;
  bus: Bus;
  editor: Editor;
  ingest: Ingest;
}

/** Deletes the app's rows from every table that has an `app_id`, all at once or not at all. */
export async function deleteApp(
  { db, bus, editor, ingest }: Needs,
  call: Pick<Call, 'appId' | 'caller'>,
  typedName: string,
): Promise<void> {
  const { appId, caller } = call;
  const before = await getApp(db, appId);
  if (typedName !== before.name) throw invalid('confirm', 'Give the app’s name exactly, to confirm');
  // Archiving turns devices away at once, so that they do not queue behind the deletion.
  await editor.edit(call, (edit) => updateApp(edit, { archived: true }));
  await transaction(db, async (tx) => {
    const run = (sql: string): Promise<unknown> => tx.$client.query(sql, [appId]);
    await lockRollups(tx, appId);
    // The bulk goes before the app's lock is taken: waiting for that lock ties up connections that other apps need.
    const rest = tablesWith('app_id').filter(({ name }) => name !== 'app_clocks');
    for (const name of ['events', 'decisions', 'alert_watches', 'checkpoints', 'tracks'])
      await run(`delete from ${name} where app_id = $1`);
    await run('delete from app_clocks where app_id = $1');
    for (const { name } of rest) await run(`delete from ${name} where app_id = $1`);
    for (const { name } of tablesWith('app_ids'))
      await run(`update ${name} set app_ids = array_remove(app_ids, $1) where $1 = any(app_ids)`);
    await tx.delete(apps).where(eq(apps.id, appId));
    await recordChanges(tx, { appId: null, caller }, [{ kind: 'app', id: appId, before, after: null }]);
  });
  ingest.forget(appId);
  bus.publish('access', {});
  bus.publish('edited', { appId, kinds: ['app', 'alert_rules', 'webhook'] });
}
